// Builds dist/playground.html. With --page-only, it keeps the module that was built last.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { call } from "../src/protocol";
import { examples } from "./examples";

const root = join(dirname(fileURLToPath(import.meta.url)), "..");
const repository = join(root, "../..");
const target = join(root, "compiler/target");

function bundle(entry: string, constants: Record<string, unknown> = {}): string {
  const define = Object.fromEntries(Object.entries(constants).map(([name, value]) => [name, JSON.stringify(value)]));
  const entryPoints = [join(root, "src", entry)];
  const built = buildSync({ entryPoints, define, bundle: true, minify: true, write: false, charset: "utf8" });
  // In a script element, this would start a comment that hides the element's end.
  return (built.outputFiles[0]?.text ?? "").replaceAll("<!--", "\\x3c!--");
}

/** The bundled packages ask that their licences go with them. */
function licences(): string {
  const { packages } = JSON.parse(readFileSync(join(root, "package-lock.json"), "utf8"));
  const folders = Object.keys(packages).filter((folder) => folder && !packages[folder].dev);
  const texts = folders.flatMap((folder) => {
    const names = readdirSync(join(root, folder)).filter((name) => /^licen[cs]e/i.test(name));
    return names.map((name) => `${folder}\n${readFileSync(join(root, folder, name), "utf8")}`);
  });
  return [`lfgc\n${readFileSync(join(repository, "LICENSE-MIT"), "utf8")}`, ...texts].join("\n").replaceAll("--", "-");
}

if (!process.argv.includes("--page-only")) {
  const command = [join(root, "scripts/wasm-cargo"), "build", "--release", "--target-dir", target];
  execFileSync("bash", command, { cwd: join(root, "compiler"), stdio: "inherit" });
}
const wasm = readFileSync(join(target, "wasm32-unknown-unknown/release/lfg_playground.wasm"));
const { Ok: frame } = call(new WebAssembly.Instance(new WebAssembly.Module(wasm)), { kind: "frame" }) as { Ok: string };
const script = bundle("main.ts", { WORKER: bundle("worker.ts"), FRAME: frame, EXAMPLES: examples(repository) });

// The page can reach no network, and runs no script but its own and the frame's.
const scripts = [script, ...[...frame.matchAll(/<script>(.*?)<\/script>/gs)].map(([, text = ""]) => text)];
const hashes = scripts.map((text) => `'sha256-${createHash("sha256").update(text).digest("base64")}'`);
const policy = `default-src 'none'; script-src 'wasm-unsafe-eval' ${hashes.join(" ")}; worker-src blob:; \
style-src 'unsafe-inline'; img-src blob: data:; connect-src data:`;

const parts: Record<string, string> = {
  policy: `<meta http-equiv="Content-Security-Policy" content="${policy}" /><link rel="icon" href="data:," />`,
  style: `<style>${bundle("style.css")}</style>`,
  scripts: `<script id="module" type="text/plain">${gzipSync(wasm, { level: 9 }).toString("base64")}</script>
<script>${script}</script>\n<!--\n${licences()}-->`,
};
const page = readFileSync(join(root, "src/index.html"), "utf8").replace(/<!-- (\w+) -->/g, (_, it) => parts[it] ?? "");
mkdirSync(join(root, "dist"), { recursive: true });
writeFileSync(join(root, "dist/playground.html"), page);
console.log(`dist/playground.html: ${Buffer.byteLength(page)} bytes, ${gzipSync(page).length} compressed`);
