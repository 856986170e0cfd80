// The one dialog: a question, perhaps with a line to fill in.

import { byId } from "../dom.ts";

interface Prompt {
  title: string;
  text: string;
  /** The word on the button that agrees. */
  action: string;
  /** With it, there is a line to fill in. */
  value?: string;
  /** What is wrong with the line, if anything. Without it, the line can only be read. */
  problemOf?: (value: string) => string | undefined;
}

/** Gives the line, or nothing if the learner backs out. */
export function prompt({ title, text, action, value, problemOf }: Prompt): Promise<string | undefined> {
  const dialog = byId<HTMLDialogElement>("dialog");
  const line = byId<HTMLInputElement>("dialog-line");
  const problem = byId("dialog-problem");
  const cancel = byId("dialog-cancel");
  byId("dialog-title").textContent = title;
  byId("dialog-text").textContent = text;
  byId("dialog-action").textContent = action;
  problem.textContent = "";
  line.hidden = value === undefined;
  line.readOnly = !problemOf;
  line.value = value ?? "";
  cancel.hidden = !line.hidden && line.readOnly;

  dialog.showModal();
  if (line.readOnly) line.setSelectionRange(0, line.value.length, "backward");
  line.scrollLeft = 0;
  return new Promise((answer) => {
    cancel.onclick = () => dialog.close();
    dialog.onclose = () => dialog.open || answer(undefined);
    dialog.onsubmit = (event) => {
      event.preventDefault();
      problem.textContent = problemOf?.(line.value.trim()) ?? "";
      if (problem.textContent) return;
      dialog.close();
      answer(line.value.trim());
    };
  });
}

export async function confirm(title: string, text: string, action: string): Promise<boolean> {
  return (await prompt({ title, text, action })) !== undefined;
}

/** A line at the top of the page, until it is dismissed. */
export function notify(text: string): void {
  byId("notice-text").textContent = text;
  byId("notice").hidden = !text;
}
