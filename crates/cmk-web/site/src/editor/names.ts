// Marks the names that `why` can be asked about, and asks on a click or on Ctrl+I.

import { syntaxTree } from "@codemirror/language";
import { type EditorState, type Extension, type Line, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, keymap } from "@codemirror/view";

import type { Kind } from "../protocol.ts";

export interface Name {
  name: string;
  kind?: Kind;
  line: number;
  from: number;
  to: number;
}

const WORD = /[A-Za-z_][\w.+-]*(?:::[\w.+-]+)*/g;
/** Text that tells what kind of name follows it. */
const LEADS: [RegExp, Kind][] = [
  [/\$(?:CACHE)?\{$|\b(?:set|unset|option|find_(?:file|library|path|program))\($/i, "variable"],
  [/\bfind_(?:package|dependency)\($/i, "package"],
  [/\badd_(?:library|executable)\($/i, "target"],
];
const LONGEST_LINE = 2000;

/** Brings the names that the last run knew. */
export const setKnownNames = StateEffect.define<Set<string>>();

const knownNames = StateField.define<Set<string>>({
  create: () => new Set(),
  update: (names, { effects }) => effects.find((it) => it.is(setKnownNames))?.value ?? names,
});

function namesIn(state: EditorState, line: Line): Name[] {
  const names = [];
  for (const { 0: name, index } of line.text.slice(0, LONGEST_LINE).matchAll(WORD)) {
    const from = line.from + index;
    const token = syntaxTree(state).resolveInner(from, 1).name;
    if (["comment", "keyword", "string"].includes(token)) continue;
    const before = line.text.slice(Math.max(0, index - 20), index);
    const kind = LEADS.find(([lead]) => lead.test(before))?.[1];
    const isKnown = state.field(knownNames).has(name) || /::|^CMP\d{4}$/.test(name);
    // Of a name such as Gear_${part}_FOUND, only the run knows the whole.
    const isPiece = line.text[index + name.length] === "$";
    if ((kind || isKnown) && !isPiece) names.push({ name, kind, line: line.number, from, to: from + name.length });
  }
  return names;
}

function marks({ state, viewport }: EditorView): DecorationSet {
  const mark = Decoration.mark({ class: "asked-name" });
  const ranges = [];
  const last = state.doc.lineAt(viewport.to).number;
  for (let number = state.doc.lineAt(viewport.from).number; number <= last; number++) {
    ranges.push(...namesIn(state, state.doc.line(number)).map(({ from, to }) => mark.range(from, to)));
  }
  return Decoration.set(ranges);
}

export function askableNames(ask: (name: Name) => void): Extension {
  function askAtCursor({ state }: EditorView): boolean {
    const { head } = state.selection.main;
    const name = namesIn(state, state.doc.lineAt(head)).find(({ from, to }) => from <= head && head <= to);
    if (name) ask(name);
    return true;
  }

  function click({ target }: MouseEvent, view: EditorView): void {
    const isOnName = target instanceof Element && target.closest(".asked-name");
    if (isOnName && view.state.selection.main.empty) askAtCursor(view);
  }

  return [
    knownNames,
    EditorView.decorations.of(marks),
    EditorView.domEventHandlers({ click }),
    keymap.of([{ key: "Mod-i", run: askAtCursor }]),
  ];
}
