// CodeMirror, with the compiler for its colours, completions and hover.
import { autocompletion, type CompletionContext, type CompletionResult } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { type Diagnostic, lintGutter, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { EditorState, type Extension, StateEffect, StateField, type Text } from "@codemirror/state";
import {
  Decoration,
  type DecorationSet,
  EditorView,
  highlightActiveLine,
  hoverTooltip,
  keymap,
  lineNumbers,
  type Tooltip,
} from "@codemirror/view";
import type { Compiler } from "./compiler";
import { make } from "./dom";
import type { Finding, Place, Position } from "./protocol";
import { replacing } from "./symbols";

export type Listener = {
  edited(path: string, text: string): void;
  jump(place: Place): void;
  replaces(path: string, line: string): boolean;
};

const recolour = StateEffect.define<DecorationSet>();

/** Until new colours arrive, the old ones move with the text. */
const colours = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (old, change) => change.effects.find((it) => it.is(recolour))?.value ?? old.map(change.changes),
  provide: (field) => EditorView.decorations.from(field),
});

function offsetOf(text: Text, { line, character }: Position): number {
  const found = text.line(Math.min(line + 1, text.lines));
  return Math.min(found.from + character, found.to);
}

export class Editor {
  path = "";
  private readonly view: EditorView;
  /** Each file keeps its cursor and its history. */
  private readonly states = new Map<string, EditorState>();

  constructor(
    parent: HTMLElement,
    private readonly compiler: Compiler,
    private readonly listener: Listener,
  ) {
    this.view = new EditorView({ parent });
  }

  forgetFiles(): void {
    this.states.clear();
    this.path = "";
  }

  show(path: string, text: string): void {
    this.states.set(this.path, this.view.state);
    this.path = path;
    this.view.setState(this.states.get(path) ?? EditorState.create({ doc: text, extensions: this.extensions() }));
    this.view.dispatch({ scrollIntoView: true });
    void this.highlight();
  }

  select({ range }: Place): void {
    const [anchor = 0, head] = [range.start, range.end].map((it) => offsetOf(this.view.state.doc, it));
    this.view.dispatch({ selection: { anchor, head }, effects: EditorView.scrollIntoView(anchor, { y: "center" }) });
    this.view.focus();
  }

  insert(text: string): void {
    this.view.dispatch(this.view.state.replaceSelection(text));
    this.view.focus();
  }

  mark(findings: Finding[]): void {
    const { doc } = this.view.state;
    const diagnostic = ({ range, isError, message }: Finding): Diagnostic => ({
      from: offsetOf(doc, range.start),
      to: offsetOf(doc, range.end),
      severity: isError ? "error" : "warning",
      message,
    });
    this.view.dispatch(setDiagnostics(this.view.state, findings.filter((it) => it.path === this.path).map(diagnostic)));
  }

  private extensions(): Extension {
    const define = (view: EditorView): boolean => {
      void this.define(view.state.selection.main.head);
      return true;
    };
    return [
      lineNumbers(),
      lintGutter(),
      history(),
      highlightActiveLine(),
      colours,
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": this.path }),
      autocompletion({ override: [(context) => this.complete(context)], icons: false }),
      hoverTooltip((_, offset) => this.hover(offset)),
      replacing((line) => this.listener.replaces(this.path, line)),
      keymap.of([{ key: "F12", run: define }, ...defaultKeymap, ...historyKeymap, ...searchKeymap, ...lintKeymap]),
      EditorView.domEventHandlers({ click: (event, view) => (event.ctrlKey || event.metaKey) && define(view) }),
      EditorView.updateListener.of((update) => {
        if (!update.docChanged) return;
        this.listener.edited(this.path, update.state.doc.toString());
        void this.highlight();
      }),
    ];
  }

  private at(offset: number): { path: string; position: Position } {
    const line = this.view.state.doc.lineAt(offset);
    return { path: this.path, position: { line: line.number - 1, character: offset - line.from } };
  }

  private async highlight(): Promise<void> {
    const { doc } = this.view.state;
    const tokens = await this.compiler.reply("highlight", { path: this.path });
    if (!tokens || doc !== this.view.state.doc) return;
    const marks = tokens.map(([line, start, end, role]) => {
      const { from } = doc.line(line + 1);
      return Decoration.mark({ class: `role-${role}` }).range(from + start, from + end);
    });
    this.view.dispatch({ effects: recolour.of(Decoration.set(marks)) });
  }

  private async complete(context: CompletionContext): Promise<CompletionResult | null> {
    if (!context.explicit && !context.matchBefore(/[\p{L}@=]$/u)) return null;
    const found = await this.compiler.reply("complete", this.at(context.pos));
    if (!found) return null;
    const from = offsetOf(context.state.doc, found.range.start);
    const options = found.names.map(([label, role, detail]) => ({ label, detail: detail || role }));
    // With the word already whole, Enter should start a new line.
    const isWhole = options.some(({ label }) => label === context.state.sliceDoc(from, context.pos));
    return isWhole && !context.explicit ? null : { from, options };
  }

  private async hover(offset: number): Promise<Tooltip | null> {
    const found = await this.compiler.reply("hover", this.at(offset));
    if (!found) return null;
    const [{ start, end }, blocks] = found;
    const dom = make("div", { className: "hover" }, ...blocks.map((block) => make("pre", {}, block)));
    const { doc } = this.view.state;
    return { pos: offsetOf(doc, start), end: offsetOf(doc, end), create: () => ({ dom }) };
  }

  private async define(offset: number): Promise<void> {
    const [first] = (await this.compiler.reply("define", this.at(offset))) ?? [];
    if (first) this.listener.jump(first);
  }
}
