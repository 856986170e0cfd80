// Colours for listfiles. CodeMirror's own mode takes an apostrophe for a quote, and knows no brackets.

import { HighlightStyle, StreamLanguage, type StringStream, indentUnit, syntaxHighlighting } from "@codemirror/language";
import { tags } from "@lezer/highlight";

interface State {
  depth: number;
  isQuoted: boolean;
  /** The open bracket argument or bracket comment. */
  bracket?: { end: string; style: string };
}

const REFERENCE = /\$(?:CACHE|ENV)?\{[\w./+-]*\}?/;

function insideBrackets(stream: StringStream, state: State, { end, style }: NonNullable<State["bracket"]>): string {
  if (stream.skipTo(end) && stream.match(end)) state.bracket = undefined;
  else stream.skipToEnd();
  return style;
}

function insideQuotes(stream: StringStream, state: State): string {
  if (stream.match(REFERENCE)) return "variableName";
  if (stream.eat('"')) state.isQuoted = false;
  else if (!stream.match(/(?:\\.|[^"$\\])+/)) stream.next();
  return "string";
}

function token(stream: StringStream, state: State): string | null {
  if (state.bracket) return insideBrackets(stream, state, state.bracket);
  if (state.isQuoted) return insideQuotes(stream, state);
  if (stream.match(/#?\[=*\[/)) {
    const start = stream.current();
    state.bracket = { end: `]${start.replace(/[#[]/g, "")}]`, style: start[0] === "#" ? "comment" : "string" };
    return state.bracket.style;
  }
  if (stream.match(/#.*/)) return "comment";
  if (stream.match(REFERENCE)) return "variableName";
  if (stream.match(/(?:\\.|[^\s"#$()\\])+/)) return state.depth ? null : "keyword";

  const next = stream.next();
  if (next === "(") state.depth++;
  if (next === ")") state.depth = Math.max(0, state.depth - 1);
  state.isQuoted = next === '"';
  return state.isQuoted ? "string" : null;
}

export const cmake = [
  StreamLanguage.define<State>({
    token,
    startState: () => ({ depth: 0, isQuoted: false }),
    languageData: { commentTokens: { line: "#" } },
  }),
  indentUnit.of("  "),
  syntaxHighlighting(
    HighlightStyle.define([
      { tag: tags.keyword, class: "token-command" },
      { tag: tags.comment, class: "token-comment" },
      { tag: tags.string, class: "token-string" },
      { tag: tags.variableName, class: "token-reference" },
    ]),
  ),
];
