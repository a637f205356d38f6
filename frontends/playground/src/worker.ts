// Runs the compiler, away from the page.
import { call, type Job } from "./protocol";

let instance: WebAssembly.Instance | undefined;
let main: string | undefined;

self.onmessage = ({ data: job }: MessageEvent<Job>): void => {
  instance ??= new WebAssembly.Instance(job.module);
  for (const [path, contents] of job.changes) {
    call(instance, { kind: contents === null ? "remove" : "write", path }, contents ?? "");
  }
  if (main !== job.main) call(instance, { kind: "main", path: job.main });
  main = job.main;
  self.postMessage(call(instance, job.request));
};
