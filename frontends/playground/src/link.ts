// A grammar and a sentence in the fragment of an address, which browsers send to no server.
import type { Contents } from "./protocol";
import type { Project } from "./store";

const PREFIX = "#grammar=";

/** The most that a link may unpack to, in bytes. */
const LARGEST = 32 << 20;

/** Chromium opens no longer address. */
const LONGEST = 2_000_000;

type Packed = { title: string; main: string; sentence: string; files: [string, string | { base64: string }][] };

function toBase64(bytes: Uint8Array): string {
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
}

function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
}

export async function toLink({ title, main, sentence, files }: Project): Promise<string> {
  const packed: Packed = {
    title,
    main,
    sentence,
    files: [...files].map(([path, it]) => [path, typeof it === "string" ? it : { base64: toBase64(it) }]),
  };
  const json = new Blob([JSON.stringify(packed)]);
  const bytes = await new Response(json.stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer();
  const code = toBase64(new Uint8Array(bytes)).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  if (json.size > LARGEST || code.length > LONGEST) throw new Error("These files are too large for a link.");
  return location.href.split("#")[0] + PREFIX + code;
}

export function isLink(fragment: string): boolean {
  return fragment.startsWith(PREFIX);
}

/** Throws if the link is damaged. */
export async function fromLink(fragment: string): Promise<Project> {
  const bytes = fromBase64(fragment.slice(PREFIX.length).replaceAll("-", "+").replaceAll("_", "/"));
  let size = 0;
  const bounded = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, output): void {
      size += chunk.length;
      if (size > LARGEST) throw new Error("too large");
      output.enqueue(chunk);
    },
  });
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")).pipeThrough(bounded);
  const packed: Packed = await new Response(stream).json();
  const files = new Map<string, Contents>(
    packed.files.map(([path, it]) => [String(path), typeof it === "string" ? it : fromBase64(it.base64)]),
  );
  if (typeof files.get(packed.main) !== "string") throw new Error("no main file");
  return { title: String(packed.title), main: packed.main, sentence: String(packed.sentence), files };
}
