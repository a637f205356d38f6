// How long the page takes to show its first analysis, and the result of an edit to the English grammar.
import { launch, PAGE } from "./browser";

/** Runs in the page: when each key is pressed, and when the first frame with each result is drawn. */
const WATCH = `
  window.times = [];
  addEventListener("keydown", () => (window.pressed = performance.now()), true);
  new MutationObserver((changes) => {
    if (!changes.some(({ target }) => target.id === "analyses" && target.ariaBusy === "false")) return;
    requestAnimationFrame(() => times.push(performance.now() - (window.pressed ?? 0)));
  }).observe(document, { subtree: true, attributeFilter: ["aria-busy"] });`;

const summary = (times: number[]) => {
  const sorted = times.map(Math.round).sort((a, b) => a - b);
  return `median ${sorted[sorted.length >> 1]} ms, worst ${sorted.at(-1)} ms, of ${sorted.length}`;
};

const [openings, edits] = [[], []] as [number[], number[]];
for (let run = 0; run < 5; run++) {
  const browser = await launch();
  const page = await browser.newPage({ bypassCSP: true });
  const result = async () =>
    Number(await (await page.waitForFunction("times.pop()", null, { polling: 250 })).jsonValue());
  await page.addInitScript(WATCH);
  await page.goto(PAGE.href);
  openings.push(await result());
  await page.selectOption("#projects", "English");
  await result();
  await page.focus(".cm-content");
  for (let edit = 0; edit < 5; edit++) {
    await page.waitForSelector("#suite[aria-busy=false]", { state: "attached" });
    await page.keyboard.press("Enter");
    edits.push(await result());
  }
  await browser.close();
}
console.log(`from opening to the first analysis: ${summary(openings)}`);
console.log(`from a key in english.lfg to the new analysis: ${summary(edits)}`);
