// What scripts/build.ts writes into the page.

/** The worker's script. */
declare const WORKER: string;

/** The empty page of `lfgc parse --format html`, into which analyses are put. */
declare const FRAME: string;

declare const EXAMPLES: { title: string; group: string; files: [string, string][]; sentence: string }[];
