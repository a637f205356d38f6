// Opens the built page from disk in Chromium, which is $CHROMIUM or on the PATH.
import { execSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { type Browser, chromium } from "playwright-core";

export const PAGE = new URL("../dist/playground.html", import.meta.url);
export const REPOSITORY = fileURLToPath(new URL("../../..", import.meta.url));

export function launch(): Promise<Browser> {
  const executablePath = process.env.CHROMIUM ?? execSync("command -v chromium", { encoding: "utf8" }).trim();
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}
