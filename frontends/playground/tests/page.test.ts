// Uses the page as a person does. Screenshots go to dist/screenshots.
import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { after, before, test } from "node:test";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import type { Browser, BrowserContextOptions, Page } from "playwright-core";
import { launch, PAGE } from "./browser";

let browser: Browser;
const scratch = mkdtempSync(join(tmpdir(), "playground-"));
before(async () => {
  browser = await launch();
});
after(async () => {
  await browser.close();
  rmSync(scratch, { recursive: true });
});

/** Each visit is a new visitor's, and may neither log an error nor ask the network for anything. */
async function visit(use: (page: Page) => Promise<void>, options: BrowserContextOptions = {}, address = PAGE.href) {
  const context = await browser.newContext({ viewport: { width: 1280, height: 720 }, offline: true, ...options });
  context.setDefaultTimeout(60_000);
  const [page, faults] = [await context.newPage(), [] as string[]];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("request", (request) => /^(file|data|blob):/.test(request.url()) || faults.push(request.url()));
  try {
    await page.goto(address);
    await settled(page);
    await use(page);
    assert.deepEqual(faults, []);
  } finally {
    await context.close();
  }
}

const settled = (page: Page) => page.waitForSelector("#analyses[aria-busy=false]", { state: "attached" });
const shows = (page: Page, selector: string, hasText: string | RegExp) =>
  page.locator(selector, { hasText }).first().waitFor();
const figure = (page: Page) => page.frameLocator("#frame").locator("figure:visible");
const shoot = (page: Page, name: string) =>
  page.screenshot({ path: fileURLToPath(new URL(`screenshots/${name}.png`, PAGE)) });

async function say(page: Page, sentence: string, status: string) {
  await page.fill("#sentence", sentence);
  await settled(page);
  assert.match(await page.innerText("#status"), new RegExp(`^${status}`));
}

async function append(page: Page, text: string) {
  await page.focus(".cm-content");
  await page.keyboard.press("Control+End");
  await page.keyboard.type(text);
}

async function openFolder(page: Page, name: string, files: Record<string, string | Buffer>) {
  for (const [path, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(scratch, name, path)), { recursive: true });
    writeFileSync(join(scratch, name, path), contents);
  }
  await page.setInputFiles("#open-folder-input", join(scratch, name));
  await page.locator("#projects option:checked", { hasText: name }).waitFor({ state: "attached" });
}

test("the page is one small file", () => {
  assert.ok(gzipSync(readFileSync(PAGE)).length <= 2_000_000);
});

test("analyses are stepped through, linked on hover, and viewed in several ways", () =>
  visit(async (page) => {
    await say(page, "Kim sees the dog in the garden", "2 analyses");
    await page.keyboard.press("ArrowDown");
    await figure(page).getByText("analysis 2").waitFor();
    await figure(page)
      .locator("svg [data-f]", { hasText: /^\s*PP\s*$/ })
      .hover();
    assert.match(await figure(page).locator(".value.lit").innerText(), /^PRED\s+‘IN⟨/i);
    await shows(page, "#suite-badge", "✓");
    await shoot(page, "light");

    await page.check("#annotations");
    await figure(page).getByText("(↑ SUBJ)=↓").first().waitFor();
    await shoot(page, "schemata");
    await page.uncheck("#annotations");
    await page.fill("#hidden", "NUM");
    await settled(page);
    assert.doesNotMatch(await figure(page).innerText(), /NUM/);
    assert.match(await figure(page).innerText(), /TENSE/);
    await page.check("#predicates");
    await page.check("#correspondence");
    await settled(page);
    assert.doesNotMatch(await figure(page).innerText(), /TENSE/);
    assert.match(await figure(page).innerText(), /f\s?1/);

    await say(page, `Kim sees the dog${" in the garden".repeat(32)}`, "212336130412243110 analyses");
    await page.click("#previous");
    await figure(page).getByText("analysis 212336130412243110").waitFor();
  }));

test("typing gives symbols, colours, completions, errors and results", () =>
  visit(async (page) => {
    await append(page, "NOUN(_p) = (^ PRED)='_p'. // a ^ here\nox: N, @NO");
    await shows(page, ".cm-tooltip-autocomplete", "NOUN");
    await page.keyboard.type("UM.");
    await shows(page, "#problems", "did you mean `NOUN`?");
    await shows(page, ".cm-lintRange-error", "NOUM");
    await shows(page, ".cm-line", "NOUN(_p) = (↑ PRED)='_p'. // a ^ here");
    await shows(page, "#status", "The grammar has errors");
    await shoot(page, "error");
    for (const _ of "NOUM.") await page.keyboard.press("Backspace");
    await page.keyboard.type("(NOUN OX).\nS --> V: ! $ (^ A) (^ B)~=C.");
    await shows(page, ".cm-line", "S → V: ↓ ∈ (↑ A) (↑ B)≠C.");
    await say(page, "the ox sleeps", "1 analysis");
    await page.locator(".role-template", { hasText: "NOUN" }).last().hover();
    await shows(page, ".hover", "(↑ PRED)='OX'");
    await page
      .locator(".role-template", { hasText: "NOUN" })
      .last()
      .click({ modifiers: ["Control"] });
    await shows(page, ".cm-activeLine", "NOUN(_p)");

    await page.reload();
    await shows(page, "#status", "1 analysis");
    assert.equal(await page.inputValue("#sentence"), "the ox sleeps");
    page.once("dialog", (dialog) => dialog.accept());
    await page.click("#reset");
    await say(page, "the ox sleeps", "No analysis");
  }));

test("an explanation leads to the line at fault, by keyboard", () =>
  visit(
    async (page) => {
      await say(page, "the dogs sleeps", "No analysis");
      await figure(page).locator("[data-line]", { hasText: 'entry of "sleeps"' }).press("Enter");
      await shows(page, ".cm-focused .cm-activeLine", /^sleeps:/);
      await shoot(page, "dark");
      await page.keyboard.press("Tab");
      await page.waitForSelector(".cm-editor:not(.cm-focused)");
    },
    { colorScheme: "dark" },
  ));

test("every example passes its suite, and a failure is shown", () =>
  visit(async (page) => {
    await page.click("#tabs [name=suite]");
    const titles = await page.locator("#projects option").allTextContents();
    assert.ok(titles.includes("English"));
    for (const title of [...titles].reverse()) {
      await page.selectOption("#projects", title);
      await page.waitForSelector("#suite[aria-busy=false]");
      assert.match(await page.innerText("#suite-summary"), /^[1-9]\d* passed, 0 failed/, title);
      assert.match(await page.innerText("#status"), /^[1-9]/, title);
    }
    await page.click("#files >> text=grammar.suite");
    await append(page, "3: Kim sleeps");
    await shows(page, "#verdicts li:first-child", "expected 3, found 1");
    await shows(page, ".cm-lintRange-error", "Kim sleeps");
    await shoot(page, "suite");
    await page.click("#verdicts .said");
    assert.equal(await page.inputValue("#sentence"), "Kim sleeps");
    page.once("dialog", (dialog) => dialog.accept());
    await page.click("#delete-file");
    await page.click("#tabs [name=suite]");
    await shows(page, "#suite-summary", "No sentences to test");
  }));

test("a sentence is regenerated, and varied", () =>
  visit(async (page) => {
    await say(page, "the dog sleeps", "1 analysis");
    await page.click("#tabs [name=generation]");
    await shows(page, "#generation-summary", /^1 sentence with/);
    await page.fill("#varied", "NUM");
    await shows(page, "#generation-summary", /^2 sentences with/);
    await shoot(page, "generation");
    await page.click("#generated >> text=the dogs sleep");
    await figure(page).getByText("PL", { exact: true }).waitFor();
  }));

test("a hard sentence does not hold up the next", () =>
  visit(async (page) => {
    await openFolder(page, "pairs", { "pairs.lfg": "S → { S: ↓∈(↑ A); S: ↓∈(↑ A) | W }.  a: W." });
    await say(page, "a", "1 analysis");
    const [stopped] = await Promise.all([
      new Promise((resolve) => page.workers().map((worker) => worker.on("close", resolve))),
      page.fill("#sentence", "a ".repeat(1000)).then(() => say(page, "a a a", "2 analyses")),
    ]);
    assert.ok(stopped);
    await say(page, "a ".repeat(1001), "The sentence passes the words limit");
  }));

test("an XLE folder opens with its transducer and its encoding", () =>
  visit(async (page) => {
    await openFolder(page, "xle", {
      "a/lexicon.lfg": Buffer.from("A B LEXICON (1.0)\r\nk\xfdz N * .\r\ncat V XLE .\r\n+Pl T XLE .\r\n----", "latin1"),
      "fst/words.att": "0\t1\tcat\tcat\n1\t2\t+Pl\ts\n2\n",
      "fst/picture.bin": Buffer.from([0, 159, 0, 1, 2, 3, 0, 0]),
      "main.lfg": `A B CONFIG (1.0)
        ROOTCAT S. FILES a/lexicon.lfg. MORPHOLOGY (A B). CHARACTERENCODING iso8859-9.\n----
        A B MORPHOLOGY (1.0)\nANALYZE:\nfst/words.att\n----
        A B RULES (1.0)\nS --> N VP. VP --> V_BASE T_BASE.\n----`,
      "tests.lfg": "kız cats (1 0.0 5)\n\ncats kız (0 0.0 5)\n",
    });
    await say(page, "kız cats", "1 analysis");
    await shows(page, "#suite-badge", "2 ✓");
    await page.click("#files >> text=a/lexicon.lfg");
    await shows(page, ".role-headword", "kız");
  }));

test("published XLE grammars give their recorded counts", (context) => {
  const corpora = process.env.LFG_CORPORA;
  assert.ok(corpora || !process.env.LFG_NO_SKIPS, "LFG_CORPORA is not set");
  if (!corpora) return context.skip("LFG_CORPORA is not set");
  return visit(async (page) => {
    await page.setInputFiles("#open-folder-input", join(corpora, "xle/turkish"));
    await shows(page, "#suite-badge", "48 ✓");
  });
});

test("a link carries the grammar, and its text stays text", async () => {
  const markup = "<i>é</i>";
  let link = "";
  await visit(async (page) => {
    await append(page, `"${markup}": NAME, (^ PRED)='X' (^ "${markup}")="${markup}".`);
    await say(page, `${markup} sleeps`, "1 analysis");
    await page.click("#share");
    await page.waitForSelector("#sharing[open]");
    link = await page.inputValue("#link");
  });
  const follow = async (page: Page) => {
    assert.equal(await page.inputValue("#projects"), "Starter (2)");
    assert.ok((await figure(page).innerText()).includes(markup));
    assert.equal((await figure(page).locator("i").count()) + (await page.locator("i").count()), 0);
    await page.evaluate(`location.hash = "${new URL(link).hash.slice(0, -30)}"`);
    await shows(page, "#notice", "damaged");
  };
  await visit(follow, {}, link);
});

test("an analysis is exported", () =>
  visit(async (page) => {
    await say(page, "Kim sleeps", "1 analysis");
    const starts = { svg: /^<svg.*SUBJ/s, png: /^\x89PNG/, latex: /\\documentclass.*SUBJ.*\\end\{document\}/is };
    for (const [format, start] of Object.entries(starts)) {
      const [download] = await Promise.all([page.waitForEvent("download"), page.click(`#export-${format}`)]);
      assert.match(download.suggestedFilename(), /^Kim-sleeps\.(svg|png|tex)$/);
      assert.match(readFileSync(await download.path(), "latin1"), start);
    }
  }));

test("a phone shows one side at a time, within its width", () =>
  visit(
    async (page) => {
      for (const side of ["results", "grammar"]) {
        await page.click(`#sides [name=${side}]`);
        assert.deepEqual(await page.locator("#grammar:visible, #results:visible").count(), 1);
        assert.equal(await page.evaluate("document.documentElement.scrollWidth"), 360);
        await shoot(page, `phone-${side}`);
      }
      await page.click("#symbols >> text=⇓");
      await shows(page, ".cm-line", /^⇓/);
    },
    { viewport: { width: 360, height: 700 }, hasTouch: true },
  ));
