// The page: one grammar at a time, its files on one side and its results on the other.
import { Analyses } from "./analyses";
import { Compiler } from "./compiler";
import { counted, download, element, make, notify } from "./dom";
import { Editor } from "./editor";
import { Generation } from "./generation";
import { fromLink, isLink, toLink } from "./link";
import { openFiles } from "./open";
import type { Finding, Place } from "./protocol";
import { example, haveSameFiles, type Project, Store } from "./store";
import { Suites } from "./suites";
import { SYMBOLS } from "./symbols";

/** How many errors and warnings are listed under the editor. */
const LISTED = 200;

const sentence = element<HTMLInputElement>("sentence");
const chooser = element<HTMLSelectElement>("projects");

const wholeLine = (path: string, line: number): Place => ({
  path,
  range: { start: { line, character: 0 }, end: { line, character: Number.MAX_SAFE_INTEGER } },
});

class Page {
  private findings: Finding[] = [];
  private failures: Finding[] = [];
  private readonly current = (): Project => this.project;
  private readonly checker = new Compiler(this.current);

  private readonly editor = new Editor(element("editor"), this.checker, {
    edited: (path, text) => {
      this.project.files.set(path, text);
      this.changed();
    },
    jump: (place) => this.jump(place),
    // In XLE's lexicon `!` is an operator too, and in a suite's sentences it is punctuation.
    replaces: (path, line) =>
      element<HTMLInputElement>("replace").checked && (path.endsWith(".suite") ? /^\s+has /.test(line) : !this.isXle),
  });
  private isXle = false;

  private readonly analyses = new Analyses(this.current, (file, line) => {
    const folder = this.project.main.replace(/[^/]*$/, "");
    const path = new URL(encodeURI(folder + file), "file:///").pathname.slice(1);
    this.jump(wholeLine(decodeURI(path), line));
  });

  private readonly parse = (text: string): void => {
    sentence.value = text;
    showTab("analyses");
    this.sentenceChanged();
  };

  private readonly generation = new Generation(
    this.current,
    () => ({ sentence: sentence.value, index: this.analyses.shown }),
    this.parse,
  );

  private readonly suites = new Suites(this.current, {
    parse: this.parse,
    jump: (path, line) => this.jump(wholeLine(path, line)),
    failed: (items) => {
      const each = items.map((it) => ({ ...wholeLine(it.path, it.line), message: it.failure ?? "" }));
      this.failures = each.map((it) => ({ ...it, isError: true, related: [] }));
      this.editor.mark([...this.findings, ...this.failures]);
    },
  });

  constructor(
    private readonly store: Store,
    private project: Project,
  ) {
    this.wireProjects();
    this.wireFiles();
    sentence.oninput = (): void => this.sentenceChanged();
    sentence.onkeydown = (event): void => {
      if (event.key === "Enter") showSide("results");
      const by = { ArrowUp: -1n, ArrowDown: 1n }[event.key];
      if (!by || event.isComposing) return;
      event.preventDefault();
      this.analyses.step(by);
      void this.generation.run();
    };
    for (const button of element("tabs").querySelectorAll("button")) {
      button.onclick = (): void => {
        showTab(button.name);
        void this.generation.run();
      };
    }
    for (const [symbol, name, typed] of SYMBOLS) {
      const title = `${name}; type ${typed}`;
      const onclick = (): void => this.editor.insert(symbol);
      element("symbols").append(make("button", { title, ariaLabel: `${symbol}, ${title}`, onclick }, symbol));
    }
    this.open(project);
  }

  private wireProjects(): void {
    chooser.onchange = (): void => this.open(this.store.get(chooser.value) ?? this.project);
    for (const id of ["open-files", "open-folder"]) {
      const input = element<HTMLInputElement>(`${id}-input`);
      element(id).onclick = (): void => input.click();
      input.onchange = async (): Promise<void> => {
        await this.receive([...(input.files ?? [])]);
        input.value = "";
      };
    }
    document.ondragover = (event): void => event.preventDefault();
    const drop = (event: DragEvent): void => {
      if (!event.dataTransfer?.files.length) return;
      event.preventDefault();
      event.stopPropagation();
      void this.receive([...event.dataTransfer.files]);
    };
    document.addEventListener("drop", drop, { capture: true });
    element("reset").onclick = (): void => {
      const { title } = this.project;
      const shipped = example(title);
      if (!confirm(shipped ? `Undo all your changes to ${title}?` : `Remove ${title} from this browser?`)) return;
      this.store.forget(title);
      this.open(shipped ?? this.store.latest());
    };
    element("share").onclick = (): void => void this.share().catch((error: Error) => notify(error.message));
    window.onhashchange = async (): Promise<void> => {
      const linked = await followLink(this.store);
      if (linked) this.open(linked);
    };
  }

  private wireFiles(): void {
    element("add-file").onclick = (): void => {
      const path = prompt("The name of the new file, such as nouns.lfg or more.suite")?.trim();
      if (!path) return;
      if (!this.project.files.has(path)) this.project.files.set(path, "");
      this.showFile(path);
      this.changed();
    };
    element("delete-file").onclick = (): void => {
      if (!confirm(`Delete ${this.editor.path} from this grammar?`)) return;
      this.project.files.delete(this.editor.path);
      this.open(this.project);
    };
    element("make-main").onclick = (): void => {
      this.project.main = this.editor.path;
      this.showFile(this.editor.path);
      this.changed();
    };
    element("save").onclick = (): void => {
      const { path } = this.editor;
      download(path.replace(/.*\//, ""), this.project.files.get(path) as string);
    };
  }

  private open(project: Project): void {
    this.project = project;
    this.findings = this.failures = [];
    sentence.value = project.sentence;
    this.editor.forgetFiles();
    this.showFile(project.main);
    this.changed();
    const groups = Map.groupBy(EXAMPLES, (it) => it.group);
    const listed: [string, string[]][] = [...groups].map(([label, all]) => [label, all.map((it) => it.title)]);
    const group = ([label, titles]: [string, string[]]): HTMLElement =>
      make("optgroup", { label, hidden: titles.length === 0 }, ...titles.map((value) => new Option(value, value)));
    chooser.replaceChildren(...[["Yours", this.store.own()] as [string, string[]], ...listed].map(group));
    chooser.value = project.title;
  }

  private async receive(files: File[]): Promise<void> {
    if (files.length === 0) return;
    try {
      const { project, isNew } = await openFiles(files, this.project);
      this.open(isNew ? this.store.admit(project) : project);
      if (isNew) sentence.focus();
      else notify(`Added ${counted(files.length, "file")} to ${project.title}.`);
    } catch (error) {
      notify((error as Error).message);
    }
  }

  private async share(): Promise<void> {
    const field = element<HTMLInputElement>("link");
    field.value = await toLink(this.project);
    element("link-local").hidden = location.protocol !== "file:";
    element<HTMLDialogElement>("sharing").showModal();
    field.select();
    element("copy").onclick = (): void => {
      const copied = navigator.clipboard?.writeText(field.value) ?? Promise.reject();
      copied.then(
        () => notify("The link is copied."),
        () => notify("This browser lets the page copy nothing; select the link and copy it."),
      );
    };
  }

  private showFile(shown: string): void {
    const { files, main } = this.project;
    this.editor.show(shown, files.get(shown) as string);
    this.editor.mark([...this.findings, ...this.failures]);
    const tabs = [...files].map(([path, contents]) => {
      const disabled = typeof contents !== "string";
      const title = disabled ? "A binary file" : path === main ? "The main file" : "";
      const onclick = (): void => {
        this.showFile(path);
        element("files").querySelector<HTMLElement>("[aria-current=true]")?.focus();
      };
      const className = path === main ? "main" : "";
      return make("button", { disabled, title, className, ariaCurrent: `${path === shown}`, onclick }, path);
    });
    element("files").replaceChildren(...tabs);
    tabs.find((tab) => tab.ariaCurrent === "true")?.scrollIntoView({ block: "nearest", inline: "nearest" });
    element("delete-file").hidden = shown === main;
    element("make-main").hidden = shown === main || !/\.(lfg|glue)$/.test(shown);
  }

  private jump(place: Place): void {
    if (typeof this.project.files.get(place.path) !== "string") return;
    showSide("grammar");
    if (place.path !== this.editor.path) this.showFile(place.path);
    this.editor.select(place);
  }

  private sentenceChanged(): void {
    this.project.sentence = sentence.value;
    this.analyses.show(sentence.value);
    void this.generation.run();
    this.store.save(this.project);
  }

  private changed(): void {
    this.sentenceChanged();
    this.suites.runSoon();
    void this.check();
    const shipped = example(this.project.title);
    const hidden = shipped !== undefined && haveSameFiles(shipped, this.project);
    Object.assign(element("reset"), { hidden, textContent: shipped ? "Reset" : "Remove" });
  }

  private async check(): Promise<void> {
    const checked = await this.checker.reply("check", {});
    if (!checked) return;
    ({ findings: this.findings, isXle: this.isXle } = checked);
    this.editor.mark([...this.findings, ...this.failures]);
    const errorsFirst = this.findings.toSorted((a, b) => Number(b.isError) - Number(a.isError));
    const rows = errorsFirst.slice(0, LISTED).map((finding) => {
      const { path, range, isError, message } = finding;
      const kind = make("b", { className: isError ? "bad" : "doubtful" }, isError ? "error" : "warning");
      const place = make("span", { className: "place" }, `${path}:${range.start.line + 1}`);
      return make("li", {}, make("button", { onclick: () => this.jump(finding) }, kind, " ", place, " ", message));
    });
    element("problems").replaceChildren(...rows);
  }
}

/** A narrow screen shows one side at a time. */
function showSide(side: string): void {
  document.body.dataset.side = side;
  for (const button of element("sides").children) button.ariaCurrent = `${button.getAttribute("name") === side}`;
}

function showTab(shown: string): void {
  for (const button of element("tabs").querySelectorAll("button")) {
    button.ariaCurrent = `${button.name === shown}`;
    element(button.name).hidden = button.name !== shown;
  }
  element("exports").hidden = shown !== "analyses";
}

/** The link leaves the address, so that a reload brings back the edits and not the link. */
async function followLink(store: Store): Promise<Project | undefined> {
  const fragment = location.hash;
  if (!isLink(fragment)) return undefined;
  history.replaceState(null, "", location.href.split("#")[0]);
  try {
    return store.admit(await fromLink(fragment));
  } catch {
    notify("This link is damaged or cut short; ask for it again.");
    return undefined;
  }
}

for (const button of element("sides").querySelectorAll("button")) button.onclick = (): void => showSide(button.name);
void Store.open().then(async (store) => new Page(store, (await followLink(store)) ?? store.latest()));
