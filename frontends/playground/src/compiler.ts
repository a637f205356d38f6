// A worker with the compiler in it, and the queue of what it has been asked.
import { element } from "./dom";
import type { Contents, Fields, Job, Kind, Reply, Result } from "./protocol";

export type Files = { files: Map<string, Contents>; main: string };

type Task = { kind: Kind; fields: object; settle(result: Result<unknown> | undefined): void };

/** How long, in milliseconds, a request may run on once a newer one has replaced it. */
const PATIENCE = 400;

const compiled: Promise<WebAssembly.Module> = (async () => {
  const packed = await fetch(`data:;base64,${element("module").textContent}`);
  const bytes = packed.body?.pipeThrough(new DecompressionStream("gzip"));
  return WebAssembly.compileStreaming(new Response(bytes, { headers: { "content-type": "application/wasm" } }));
})();

const script = URL.createObjectURL(new Blob([WORKER], { type: "text/javascript" }));

export class Compiler {
  private worker?: Worker;
  /** The files as the worker has them. */
  private sent = new Map<string, Contents>();
  private waiting: Task[] = [];
  private running?: Task;
  private timer?: number;

  constructor(private readonly current: () => Files) {}

  /** The result is undefined if a newer request of the same kind has replaced this one. */
  ask<K extends Kind>(kind: K, fields: Fields<K>): Promise<Result<Reply<K>> | undefined> {
    return new Promise((settle) => {
      for (const task of this.waiting.filter((task) => task.kind === kind)) task.settle(undefined);
      this.waiting = this.waiting.filter((task) => task.kind !== kind);
      this.waiting.push({ kind, fields, settle: settle as Task["settle"] });
      if (this.running?.kind === kind) {
        this.running.settle(undefined);
        this.timer ??= window.setTimeout(() => this.stop(undefined), PATIENCE);
      }
      void this.next();
    });
  }

  /** As `ask`, for a caller that has nothing to do about a failure. */
  async reply<K extends Kind>(kind: K, fields: Fields<K>): Promise<Reply<K> | undefined> {
    const result = await this.ask(kind, fields);
    return result && "Ok" in result ? result.Ok : undefined;
  }

  private async next(): Promise<void> {
    const module = await compiled.catch(() => undefined);
    if (this.running) return;
    this.running = this.waiting.shift();
    if (!this.running) return;
    if (!module) return this.finish({ Err: "this browser cannot run the compiler's WebAssembly" });
    const { files, main } = this.current();
    const changes: Job["changes"] = [...files].filter(([path, contents]) => this.sent.get(path) !== contents);
    for (const path of this.sent.keys()) if (!files.has(path)) changes.push([path, null]);
    this.sent = new Map(files);
    this.worker ??= this.start();
    const request = { kind: this.running.kind, ...this.running.fields };
    this.worker.postMessage({ module, changes, main, request } satisfies Job);
  }

  private start(): Worker {
    const worker = new Worker(script);
    worker.onmessage = (event): void => this.finish(event.data);
    worker.onerror = (event): void => {
      event.preventDefault();
      this.stop({ Err: `the compiler stopped in this browser (${event.message}); try the lfgc command` });
    };
    return worker;
  }

  private finish(result: Result<unknown> | undefined): void {
    clearTimeout(this.timer);
    this.running?.settle(result);
    this.running = this.timer = undefined;
    void this.next();
  }

  /** Ends the worker in the middle of its work. The next request starts another. */
  private stop(result: Result<unknown> | undefined): void {
    if (this.worker) this.worker.onmessage = null;
    this.worker?.terminate();
    this.worker = undefined;
    this.sent = new Map();
    this.finish(result);
  }
}
