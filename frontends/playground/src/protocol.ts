// What the page asks of the compiler. compiler/src/session.rs is the other side.

/** A file's text, or its bytes if it is no text. */
export type Contents = string | Uint8Array;

export type Position = { line: number; character: number };
export type Range = { start: Position; end: Position };
export type Place = { path: string; range: Range };
export type Finding = Place & { isError: boolean; message: string; related: [Place, string][] };
export type Token = [line: number, start: number, end: number, role: string];
export type Verdict = { line: number; sentence: string; expected: string; failure: string | null };
export type View = { annotations: boolean; correspondence: boolean; predicates: boolean; hidden: string[] };
export type Format = "html" | "svg" | "latex";

type At = { path: string; position: Position };

/** For each kind of request, its fields and its reply. */
type Exchanges = {
  write: [{ path: string }, null];
  remove: [{ path: string }, null];
  main: [{ path: string }, null];
  survey: [{ paths: string[] }, { main: string | null; texts: (string | null)[] }];
  check: [object, { findings: Finding[]; isXle: boolean }];
  highlight: [{ path: string }, Token[]];
  complete: [At, { range: Range; names: [name: string, role: string, detail: string][] }];
  hover: [At, [Range, string[]] | null];
  define: [At, Place[]];
  frame: [object, string];
  draw: [
    View & { sentence: string; first: string; length: number; format: Format },
    { count: string; total: string; first: string; text: string },
  ];
  generate: [
    { sentence: string; index: string; varied: string[] },
    { sentences: string[]; complete: boolean; obstacle: string | null },
  ];
  test: [{ paths: string[] }, { path: string; verdicts: Verdict[] }[]];
};

export type Kind = keyof Exchanges;
export type Fields<K extends Kind> = Exchanges[K][0];
export type Reply<K extends Kind> = Exchanges[K][1];
export type Result<T> = { Ok: T } | { Err: string };

/** To a worker: the files that changed since its last job, and the request. */
export type Job = { module: WebAssembly.Module; changes: [string, Contents | null][]; main: string; request: object };

type Exports = { memory: WebAssembly.Memory; buffer(length: number): number; answer(): number };

export function call(instance: WebAssembly.Instance, request: object, contents: Contents = ""): Result<unknown> {
  const { memory, buffer, answer } = instance.exports as Exports;
  // Half a surrogate pair would be written as an escape that is no character.
  const json = JSON.stringify(request, (_, value) => (typeof value === "string" ? value.toWellFormed() : value));
  const line = new TextEncoder().encode(`${json}\n`);
  const bytes = typeof contents === "string" ? new TextEncoder().encode(contents) : contents;
  // Each call may move the memory, so its buffer is looked up afterwards.
  const view = (length: number): Uint8Array => {
    const start = buffer(length) >>> 0;
    return new Uint8Array(memory.buffer, start, length);
  };
  const input = view(line.length + bytes.length);
  input.set(line);
  input.set(bytes, line.length);
  return JSON.parse(new TextDecoder().decode(view(answer())));
}
