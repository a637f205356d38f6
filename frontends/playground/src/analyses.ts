// The pane of analyses: the compiler's own HTML in a frame, one figure at a time.
import { Compiler, type Files } from "./compiler";
import { counted, download, element, make, names, notify } from "./dom";
import type { Format, View } from "./protocol";

/** How many analyses are drawn, and compared, at once. */
const PAGE = 10n;

/** The page has the sentence and the count already. */
const STYLE = `
  body { margin: 0 1rem; }
  section { display: flex; flex-direction: column; padding: .2rem 0 1rem; }
  details { order: 1; margin-top: 1rem; }
  h2, .summary { display: none; }
  .tree, .matrices { max-height: none; }
  [data-line] { cursor: pointer; width: fit-content; text-decoration: underline dotted; text-underline-offset: 3px; }
  [data-line]:is(:hover, :focus-visible) { color: var(--word); text-decoration: underline; }`;

const checked = (id: string): boolean => element<HTMLInputElement>(id).checked;

export class Analyses {
  private readonly compiler: Compiler;
  private readonly exporter: Compiler;
  private readonly frame: Promise<Document>;
  private sentence = "";
  /** The analysis that is shown, the first that is drawn, and how many there are to step through. */
  private index = 0n;
  private first = 0n;
  private total = 0n;
  private hasFailed = false;

  constructor(current: () => Files, jump: (file: string, line: number) => void) {
    this.compiler = new Compiler(current);
    this.exporter = new Compiler(current);
    this.frame = openFrame(jump);
    element("previous").onclick = (): void => this.step(-1n);
    element("next").onclick = (): void => this.step(1n);
    element("index").onchange = (): void => {
      const typed = element<HTMLInputElement>("index").value.trim();
      this.step(/^\d+$/.test(typed) ? BigInt(typed) - 1n - this.index : 0n);
    };
    element("views").oninput = (): void => void this.draw();
    for (const format of ["svg", "png", "latex"] as const) {
      element(`export-${format}`).onclick = (): void => void this.export(format);
    }
  }

  /** The number of the analysis that is shown, from 0. */
  get shown(): string {
    return `${this.hasFailed ? 0 : this.index}`;
  }

  /** After an edit to the grammar, the same analysis stays in view. */
  show(sentence: string): void {
    if (sentence !== this.sentence) this.index = 0n;
    this.sentence = sentence;
    void this.draw();
  }

  step(by: bigint): void {
    if (this.total === 0n) return;
    this.index = (((this.index + by) % this.total) + this.total) % this.total;
    const isDrawn = this.hasFailed || this.index - (this.index % PAGE) === this.first;
    void (isDrawn ? this.reveal() : this.draw());
  }

  private view(): View {
    return {
      annotations: checked("annotations"),
      correspondence: checked("correspondence"),
      predicates: checked("predicates"),
      hidden: names("hidden"),
    };
  }

  private async draw(): Promise<void> {
    const [pane, { sentence }] = [element("analyses"), this];
    pane.ariaBusy = "true";
    const first = `${this.index - (this.index % PAGE)}`;
    const fields = { ...this.view(), sentence, first, length: Number(PAGE), format: "html" as const };
    const [result, frame] = await Promise.all([this.compiler.ask("draw", fields), this.frame]);
    if (!result) return;
    pane.ariaBusy = "false";
    // The last result stays, dimmed, while the grammar is half typed.
    pane.classList.toggle("stale", "Err" in result);
    if ("Err" in result) return status(result.Err, "bad");
    const { count, total, text } = result.Ok;
    const isBlank = sentence.trim() === "";
    // The compiler has escaped all the text in this markup, and the page's policy runs no script from it.
    frame.body.innerHTML = isBlank ? "" : text;
    for (const cited of frame.querySelectorAll<HTMLElement>("[data-line]")) {
      Object.assign(cited, { tabIndex: 0, role: "link" });
    }
    this.hasFailed = total === "0";
    this.first = BigInt(result.Ok.first);
    this.total = this.hasFailed || isBlank ? BigInt(frame.querySelectorAll("figure").length) : BigInt(total);
    if (this.index >= this.total) this.index = 0n;
    if (isBlank) status("Type a sentence", "");
    else if (this.hasFailed) status("No analysis", "bad");
    else status(counted(count, "analysis", "analyses"), "good");
    await this.reveal();
  }

  private async reveal(): Promise<void> {
    for (const [number, figure] of (await this.frame).querySelectorAll("figure").entries()) {
      figure.hidden = this.first + BigInt(number) !== this.index;
    }
    element("stepper").hidden = this.total < 2n;
    const value = `${this.index + 1n}`;
    Object.assign(element("index"), { value, size: value.length });
  }

  private async export(kind: "svg" | "png" | "latex"): Promise<void> {
    const format: Format = kind === "latex" ? kind : "svg";
    const fields = { ...this.view(), sentence: this.sentence, first: this.shown, length: 1, format };
    const result = await this.exporter.ask("draw", fields);
    if (!result) return;
    if ("Err" in result) return notify(`Nothing is exported: ${result.Err}.`);
    const name =
      this.sentence
        .match(/[\p{L}\p{M}\p{N}]+/gu)
        ?.slice(0, 8)
        .join("-") ?? "analysis";
    const contents = kind === "png" ? await toPng(result.Ok.text) : result.Ok.text;
    if (contents) download(`${name}.${kind === "latex" ? "tex" : kind}`, contents);
    else notify("This picture is too large for a PNG; export it as SVG.");
  }
}

function status(text: string, className: string): void {
  Object.assign(element("status"), { textContent: text[0]?.toUpperCase() + text.slice(1), className });
}

function openFrame(jump: (file: string, line: number) => void): Promise<Document> {
  const iframe = element<HTMLIFrameElement>("frame");
  return new Promise((resolve) => {
    iframe.onload = (): void => {
      const frame = iframe.contentDocument as Document;
      frame.head.append(make("style", {}, STYLE));
      const follow = ({ target }: Event): void => {
        const cited = (target as Element).closest<HTMLElement>("[data-line]")?.dataset;
        if (cited) jump(cited.file ?? "", Number(cited.line) - 1);
      };
      frame.addEventListener("click", follow);
      frame.addEventListener("keyup", (event) => event.key === "Enter" && follow(event));
      resolve(frame);
    };
    iframe.srcdoc = FRAME;
  });
}

/** At three times the size, which suits print, or as large as a canvas may be. */
async function toPng(svg: string): Promise<Blob | null> {
  const image = make("img", { src: URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" })) });
  await image.decode();
  URL.revokeObjectURL(image.src);
  const scale = Math.max(1, Math.min(3, 4096 / Math.sqrt(image.width * image.height)));
  const canvas = make("canvas", { width: image.width * scale, height: image.height * scale });
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return new Promise((resolve) => canvas.toBlob(resolve));
}
