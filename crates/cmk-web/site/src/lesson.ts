// The lessons, as the build has gathered them. docs/playground.md describes an `exercise.toml`.

import type { Files } from "./project.ts";

/** Replaces the line `from`. Without `to` it removes the line, and without `from` it adds the file. */
export interface Change {
  file: string;
  from?: string;
  to?: string;
}

export interface Prediction {
  question: string;
  change: Change[];
  /** Lines of output. The right one is found by evaluating. */
  choices: string[];
  reason: string;
}

export interface Goal {
  text: string;
  // How the learner's project is varied for this goal.
  files?: Record<string, string>;
  without?: string[];
  defines?: Record<string, string>;
  consumer?: string;
  // What must come of it, beside a run without errors.
  prints?: string[];
  variables?: Record<string, string>;
  // Or else, the rules of `check` that the task's module must pass.
  rules?: string[];
  other_rules?: boolean;
}

export interface Task {
  text: string;
  hint: string;
  module?: string;
  goals: Goal[];
  solution: Change[];
}

export interface Lesson {
  name: string;
  number: number;
  title: string;
  paragraphs: string[];
  files: Record<string, string>;
  prediction: Prediction;
  task: Task;
}

declare const LESSONS: Lesson[];
export const lessons = LESSONS;

export function changed(original: Files, changes: Change[]): Files {
  const files = new Map(original);
  for (const { file, from, to } of changes) {
    const added = to === undefined ? [] : [to];
    const lines = from === undefined ? added : (files.get(file) ?? "").split("\n");
    files.set(file, lines.flatMap((line) => (line === from ? added : [line])).join("\n"));
  }
  return files;
}
