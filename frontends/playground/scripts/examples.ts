// The shipped grammars that have a suite beside them.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

type Example = (typeof EXAMPLES)[number];

/** An example opens on a sentence of its suite with about so many words. */
const WORDS = 7;

function read(folder: string, name: string, title: string, group: string): Example {
  const files = new Map([[`${name}.lfg`, readFileSync(join(folder, `${name}.lfg`), "utf8")]]);
  for (const text of files.values()) {
    for (const [, path = ""] of text.matchAll(/^(?:include|tokenizer|analy[sz]er) "(.*?)"/gm)) {
      files.set(path, readFileSync(join(folder, path), "utf8"));
    }
  }
  const suite = readFileSync(join(folder, `${name}.suite`), "utf8");
  files.set(`${name}.suite`, suite);
  const sentences = [...suite.matchAll(/^[1-9][\d+]*: ([^:\n]+)$/gm)].map(([, sentence = ""]) => sentence);
  const distance = (sentence: string): number => Math.abs(sentence.split(" ").length - WORDS);
  return { title, group, files: [...files], sentence: sentences.sort((a, b) => distance(a) - distance(b))[0] ?? "" };
}

function readAll(folder: string, group: string): Example[] {
  const names = readdirSync(folder).flatMap((file) => file.match(/^(.*)\.suite$/)?.[1] ?? []);
  const title = (name: string): string => name.charAt(0).toUpperCase() + name.slice(1);
  const paired = names.sort().filter((name) => existsSync(join(folder, `${name}.lfg`)));
  return paired.map((name) => read(folder, name, title(name), group));
}

export function examples(repository: string): Example[] {
  return [
    read(join(repository, "lfgc/src/cli/starter"), "grammar", "Starter", "Examples"),
    ...readAll(join(repository, "grammars"), "Examples"),
    ...readAll(join(repository, "grammars/textbook"), "Textbook analyses"),
  ];
}
