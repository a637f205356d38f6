// The pane of sentences that have the f-structure of the analysis in view.
import { Compiler, type Files } from "./compiler";
import { counted, element, make, names } from "./dom";

export type Source = () => { sentence: string; index: string };

export class Generation {
  private readonly compiler: Compiler;

  constructor(
    current: () => Files,
    private readonly source: Source,
    private readonly parse: (sentence: string) => void,
  ) {
    this.compiler = new Compiler(current);
    element("varied").oninput = (): void => void this.run();
  }

  /** Does nothing while the pane is hidden. */
  async run(): Promise<void> {
    const pane = element("generation");
    if (pane.hidden) return;
    pane.ariaBusy = "true";
    const source = this.source();
    const result = await this.compiler.ask("generate", { ...source, varied: names("varied") });
    if (!result) return;
    const { sentences = [], complete = true, obstacle = null } = "Ok" in result ? result.Ok : {};
    const found = `${complete ? "" : "The first "}${counted(sentences.length, "sentence")}`;
    const reason = "Err" in result ? result.Err : obstacle;
    element("generation-summary").textContent = reason
      ? `Nothing is generated: ${reason}.`
      : `${found} with the f-structure of analysis ${BigInt(source.index) + 1n}`;
    const row = (sentence: string, index: number): HTMLElement => {
      const button = make(
        "button",
        { className: "said", onclick: () => this.parse(sentence) },
        make("bdi", {}, sentence),
      );
      return make("li", {}, make("span", { className: "place" }, `${index + 1}`), button);
    };
    element("generated").replaceChildren(...sentences.map(row));
    pane.ariaBusy = "false";
  }
}
