// Judges predictions and tasks, by evaluating.

import type { Engine } from "./engine.ts";
import { type Goal, type Lesson, type Task, changed } from "./lesson.ts";
import { type Files, TOP_FILE } from "./project.ts";
import type { Placed, Run, Verdict } from "./protocol.ts";

/** What stands before a goal's `consumer`, in place of the project's top file. */
const CONSUMER_START = `cmake_minimum_required(VERSION 3.25)
project(Consumer NONE)
set(CMAKE_MODULE_PATH /project/modules)
set(CMAKE_PREFIX_PATH /project/prefix)
`;

/** The choice that every prediction has beside its own. */
export const AN_ERROR = "The run ends in an error.";

export interface Remark {
  text: string;
  place?: Placed;
}

export interface Outcome {
  isMet: boolean;
  remarks: Remark[];
}

function prints(run: Run, line: string): boolean {
  return run.messages.some(({ kind, text }) => kind === "output" && text === line);
}

/** The choice that comes true. */
export async function rightChoice(engine: Engine, { files, prediction }: Lesson): Promise<string | undefined> {
  const project = changed(new Map(Object.entries(files)), prediction.change);
  const run = await engine.ask("evaluate", { files: Object.fromEntries(project) });
  return run.report.ok ? prediction.choices.find((line) => prints(run, line)) : AN_ERROR;
}

function varied(project: Files, goal: Goal): Record<string, string> {
  const files = new Map([...project, ...Object.entries(goal.files ?? {})]);
  for (const path of goal.without ?? []) files.delete(path);
  if (goal.consumer) files.set(TOP_FILE, CONSUMER_START + goal.consumer);
  return Object.fromEntries(files);
}

function byRun(goal: Goal, run: Run): Outcome {
  const { ok, variables, cache } = run.report;
  const hasValue = ([name, value]: [string, string]) => ((variables[name] ?? cache[name])?.value ?? "") === value;
  const hasLines = (goal.prints ?? []).every((line) => prints(run, line));
  const isMet = ok && hasLines && Object.entries(goal.variables ?? {}).every(hasValue);

  // The learner sees the errors of the project as it is, but not those of a variation.
  const isVaried = goal.files ?? goal.without ?? goal.defines ?? goal.consumer;
  const errors = isVaried ? run.messages.filter(({ kind }) => kind === "error") : [];
  return { isMet, remarks: errors.map(({ text }) => ({ text: `That run fails: ${text}` })) };
}

function byRules(goal: Goal, task: Task, verdict: Verdict): Outcome {
  const named = task.goals.flatMap((it) => it.rules ?? []);
  const isMeant = ({ rule }: { rule: string }) => goal.rules?.includes(rule) ?? !named.includes(rule);
  const findings = verdict.findings.filter(isMeant);
  const remarks: Remark[] = findings.map((it) => ({ text: `${it.message}. ${it.fix}.`, place: it }));

  // A rule that a goal names must be tried, too.
  const untried = goal.rules && verdict.rules.filter(isMeant).find((it) => it.reason);
  if (untried && !remarks.length) remarks.push({ text: `${untried.reason}.` });
  return { isMet: !remarks.length, remarks };
}

/** One outcome for each of the task's goals. */
export async function judge(engine: Engine, task: Task, project: Files, signal: AbortSignal): Promise<Outcome[]> {
  let verdict: Verdict | undefined;
  async function judgeGoal(goal: Goal): Promise<Outcome> {
    if (!task.module || !(goal.rules || goal.other_rules)) {
      return byRun(goal, await engine.ask("evaluate", { files: varied(project, goal), defines: goal.defines }, signal));
    }
    const defines = { CMAKE_PREFIX_PATH: "/project/prefix" };
    const question = { files: Object.fromEntries(project), defines, module: task.module };
    verdict ??= (await engine.ask("check", question, signal)).subjects[0];
    return byRules(goal, task, verdict);
  }

  const outcomes = [];
  for (const goal of task.goals) outcomes.push(await judgeGoal(goal));
  return outcomes;
}
