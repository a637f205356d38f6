// Ways to type the arrows and signs.
import type { Extension } from "@codemirror/state";
import { EditorView } from "@codemirror/view";

/** A symbol, its name, and what turns into it. */
export const SYMBOLS: [symbol: string, name: string, typed: string][] = [
  ["→", "rewrites as", "-->"],
  ["↑", "the mother's f-structure", "^"],
  ["↓", "the daughter's f-structure", "!"],
  ["∈", "is a member of", "$"],
  ["¬", "not", "~"],
  ["≠", "is not", "~="],
  ["⇑", "controllee", "^^"],
  ["⇓", "controller", "!!"],
];

/** By the time that the last key of `^^` is pressed, the first has become `↑`. */
const REPLACED = Object.entries({
  "-->": "→",
  "->": "→",
  "↑^": "⇑",
  "↓!": "⇓",
  "¬=": "≠",
  ...Object.fromEntries(SYMBOLS.map(([symbol, , typed]) => [typed, symbol])),
});

/** Replaces ASCII spellings as they are typed, on the lines for which `applies` holds. */
export function replacing(applies: (line: string) => boolean): Extension {
  return EditorView.inputHandler.of((view, from, to, text) => {
    const line = view.state.sliceDoc(view.state.doc.lineAt(from).from, from) + text;
    const found = REPLACED.find(([typed]) => line.endsWith(typed));
    const isQuoted = line.includes("//") || line.split('"').length % 2 === 0;
    if (!found || text.length !== 1 || isQuoted || view.composing || !applies(line)) return false;
    const [typed, insert] = found;
    const start = from - typed.length + 1;
    const selection = { anchor: start + insert.length };
    view.dispatch({ changes: { from: start, to, insert }, selection, userEvent: "input.type" });
    return true;
  });
}
