// The editor. Each file has a state of its own, and so keeps its history of edits.

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { type Diagnostic, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { EditorState, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, highlightActiveLine, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";

import type { Message, Run } from "../protocol.ts";
import { cmake } from "./language.ts";
import { type Name, askableNames, setKnownNames } from "./names.ts";

/** The lines of the command that the stepper is at. */
export interface Step {
  file: string;
  line: number;
  lastLine: number;
}

export interface EditorEvents {
  edited: (text: string) => void;
  asked: (name: Name) => void;
}

const setStepLines = StateEffect.define<DecorationSet>();

const stepLines = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (lines, { effects, changes }) => effects.find((it) => it.is(setStepLines))?.value ?? lines.map(changes),
  provide: (field) => EditorView.decorations.from(field),
});

function underlines({ kind, text, places }: Message, path: string, length: number): Diagnostic[] {
  const place = places.find(({ file }) => file === path);
  if (!place || kind === "output") return [];
  const [from, to] = [Math.min(place.from, length), Math.min(place.to, length)];
  const message = place === places[0] ? text : `Inside this call: ${text}`;
  return [{ from, to, message, severity: kind === "note" ? "info" : kind }];
}

function namesOf({ report }: Run): Set<string> {
  const named = [report.variables, report.cache, report.targets].flatMap((table) => Object.keys(table));
  return new Set([...named, ...report.packages.map(({ name }) => name)]);
}

export class Editor {
  readonly #view: EditorView;
  readonly #events: EditorEvents;
  readonly #states = new Map<string, EditorState>();
  #path = "";
  #run?: Run;
  #step?: Step;

  constructor(parent: HTMLElement, events: EditorEvents) {
    this.#view = new EditorView({ parent });
    this.#events = events;
  }

  #newState(path: string, text: string): EditorState {
    const extensions = [
      askableNames(this.#events.asked),
      keymap.of([...defaultKeymap, ...historyKeymap, ...lintKeymap]),
      history(),
      lineNumbers(),
      highlightActiveLine(),
      highlightSpecialChars(),
      stepLines,
      path.endsWith(".cmake") || path.endsWith("CMakeLists.txt") ? [cmake, bracketMatching()] : [],
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": `The text of ${path}` }),
      EditorView.updateListener.of((update) => {
        if (update.docChanged) this.#events.edited(update.state.doc.toString());
      }),
    ];
    return EditorState.create({ doc: text, extensions });
  }

  /** For another project. */
  forget(): void {
    this.#states.clear();
    this.#path = "";
    this.#run = this.#step = undefined;
  }

  open(path: string, text: string): void {
    this.#states.set(this.#path, this.#view.state);
    this.#path = path;
    const kept = this.#states.get(path);
    this.#view.setState(kept?.doc.toString() === text ? kept : this.#newState(path, text));
    this.showRun(this.#run);
    this.showStep(this.#step);
  }

  /** Underlines the run's problems, and the names that it knows. */
  showRun(run?: Run): void {
    this.#run = run;
    const { state } = this.#view;
    const problems = run?.messages.flatMap((message) => underlines(message, this.#path, state.doc.length)) ?? [];
    this.#view.dispatch(setDiagnostics(state, problems), { effects: run ? setKnownNames.of(namesOf(run)) : [] });
  }

  showStep(step?: Step): void {
    this.#step = step;
    const { doc } = this.#view.state;
    const lines = [];
    if (step?.file === this.#path) {
      for (let number = Math.max(step.line, 1); number <= Math.min(step.lastLine, doc.lines); number++) {
        lines.push(Decoration.line({ class: "step-line" }).range(doc.line(number).from));
      }
    }
    this.#view.dispatch({ effects: setStepLines.of(Decoration.set(lines)) });
  }

  #startOf(line: number): number {
    const { doc } = this.#view.state;
    return doc.line(Math.min(Math.max(line, 1), doc.lines)).from;
  }

  scrollTo(line: number): void {
    this.#view.dispatch({ effects: EditorView.scrollIntoView(this.#startOf(line), { yMargin: 40 }) });
  }

  /** Takes the keyboard, with the cursor at the start of a line. */
  focus(line?: number): void {
    if (line !== undefined) this.#view.dispatch({ selection: { anchor: this.#startOf(line) }, scrollIntoView: true });
    this.#view.focus();
  }
}
