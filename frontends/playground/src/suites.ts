// The pane of suites: each sentence with its verdict, the failures first.
import { Compiler, type Files } from "./compiler";
import { element, make } from "./dom";
import type { Verdict } from "./protocol";

export type Listener = {
  parse(sentence: string): void;
  jump(path: string, line: number): void;
  /** The failures are marked in the editor too. */
  failed(failures: Item[]): void;
};

export type Item = Verdict & { path: string };

/** Suites wait so many milliseconds for typing to pause, and leave the cores to the sentence in view. */
const PAUSE = 350;

/** How many items are listed. */
const LISTED = 1000;

export class Suites {
  private readonly compiler: Compiler;
  private timer?: number;

  constructor(
    private readonly current: () => Files,
    private readonly listener: Listener,
  ) {
    this.compiler = new Compiler(current);
  }

  runSoon(): void {
    element("suite").ariaBusy = "true";
    clearTimeout(this.timer);
    this.timer = window.setTimeout(() => void this.run(), PAUSE);
  }

  private async run(): Promise<void> {
    const paths = [...this.current().files.keys()].filter((path) => /\.(suite|new|lfg)$/.test(path));
    const result = await this.compiler.ask("test", { paths });
    if (!result) return;
    const suites = "Ok" in result ? result.Ok : [];
    const items = suites.flatMap(({ path, verdicts }) => verdicts.map((verdict) => ({ ...verdict, path })));
    const [failed, passed] = [items.filter((it) => it.failure), items.filter((it) => !it.failure)];
    let summary = `${passed.length} passed, ${failed.length} failed`;
    if (items.length > LISTED) summary += `; the first ${LISTED} are listed`;
    if (items.length === 0)
      summary = "No sentences to test. Add a file whose name ends in .suite, with one on each line.";
    element("suite-summary").textContent = "Err" in result ? `Not run: ${result.Err}.` : summary;
    Object.assign(element("suite-badge"), {
      textContent: failed.length > 0 ? `${failed.length} ✗` : passed.length > 0 ? `${passed.length} ✓` : "",
      className: failed.length > 0 ? "bad" : "good",
    });
    element("verdicts").replaceChildren(...[...failed, ...passed].slice(0, LISTED).map((item) => this.row(item)));
    element("suite").ariaBusy = "false";
    this.listener.failed(failed);
  }

  private row({ path, line, sentence, expected, failure }: Item): HTMLElement {
    const sign = make("span", { className: failure ? "bad" : "good", role: "img" }, failure ? "✗" : "✓");
    sign.ariaLabel = failure ? "failed" : "passed";
    return make(
      "li",
      {},
      sign,
      make(
        "button",
        { className: "said", disabled: !sentence, onclick: () => this.listener.parse(sentence) },
        expected === "0" ? "*" : "",
        make("bdi", {}, sentence || "a malformed line"),
      ),
      make("button", { className: "place", onclick: () => this.listener.jump(path, line) }, `${path}:${line + 1}`),
      ...(failure ? [make("pre", {}, failure)] : []),
    );
  }
}
