// Opens the project that the address names, and evaluates it after each change.

import { byId, narrowScreen, reasonOf } from "./dom.ts";
import { Editor, type Step } from "./editor/editor.ts";
import { Engine } from "./engine.ts";
import { pause } from "./pause.ts";
import { TOP_FILE } from "./project.ts";
import type { Question, Run } from "./protocol.ts";
import { onStoredElsewhere } from "./storage.ts";
import { confirm, notify } from "./views/dialog.ts";
import { DumpView } from "./views/dump.ts";
import { FilesView } from "./views/files.ts";
import { setUpTheme, showHeader } from "./views/header.ts";
import { LessonView } from "./views/lesson.ts";
import type { Navigation } from "./views/links.ts";
import { MessagesView } from "./views/messages.ts";
import { StepperView } from "./views/stepper.ts";
import { setUpTabs } from "./views/tabs.ts";
import { WhyView } from "./views/why.ts";
import { Workspace } from "./workspace.ts";

/** A half-typed line is often wrong, so a new error waits this long for the next key. */
const PATIENCE_MS = 500;

let workspace: Workspace;
let lastRun: Run | undefined;
let evaluation = new AbortController();

const navigation: Navigation = {
  goTo(path, line) {
    if (!workspace.files.has(path)) return;
    openFile(path);
    editor.focus(line);
  },
  askWhy: (topic) => why.askAndReveal(topic),
};

const engine = new Engine();
const messages = new MessagesView(navigation);
const dump = new DumpView(navigation);
const why = new WhyView(engine, navigation);
const stepper = new StepperView(engine, showStep);
const lesson = new LessonView(engine, navigation, save);
const files = new FilesView({ chosen: openFile, changed: showChangedFiles });
const editor = new Editor(byId("editor"), {
  edited(text) {
    workspace.files.set(workspace.open, text);
    save();
    void evaluate(PATIENCE_MS);
  },
  asked: ({ name, kind, line }) => why.ask({ name, kind, call: why.callAt(name, workspace.open, line) }),
});

function save(): void {
  if (!workspace.save()) notify("This browser does not save your edits: its storage is full or turned off. Download keeps them.");
  showHeader(workspace);
}

function openFile(path: string): void {
  workspace.open = path;
  editor.open(path, workspace.files.get(path) ?? "");
  files.show(workspace, lastRun);
}

function showChangedFiles(path: string): void {
  openFile(path);
  editor.focus();
  save();
  void evaluate();
}

function showStep(step: Step | undefined, isByLearner: boolean): void {
  editor.showStep(step);
  if (!step || !isByLearner || narrowScreen.matches || !workspace.files.has(step.file)) return;
  if (step.file !== workspace.open) openFile(step.file);
  editor.scrollTo(step.line);
}

const problemCount = (run?: Run): number => run?.messages.filter(({ kind }) => kind !== "output").length ?? 0;

async function runAndShow(question: Question, patience: number, signal: AbortSignal): Promise<void> {
  try {
    const run = await engine.ask("evaluate", question, signal);
    if (patience && problemCount(run) > problemCount(lastRun)) await pause(patience, signal);
    lastRun = run;
    messages.show(run);
  } catch (error) {
    signal.throwIfAborted();
    lastRun = undefined;
    messages.showFailure(reasonOf(error));
  }
  dump.show(lastRun?.report);
  editor.showRun(lastRun);
  files.show(workspace, lastRun);
}

/** Brings every pane up to date. A later call takes over from an earlier one. */
async function evaluate(patience = 0): Promise<void> {
  evaluation.abort();
  const { signal } = (evaluation = new AbortController());
  const question = { files: Object.fromEntries(workspace.files) };
  document.body.dataset.state = "running";
  try {
    await runAndShow(question, patience, signal);
    document.body.dataset.state = "judging";

    // A run that had to be stopped is not tried again for the other panes.
    const ended = lastRun?.cut_short ? undefined : lastRun;
    await Promise.all([
      why.setProject(question, ended),
      stepper.setProject(ended && question),
      lesson.judgeTask(workspace, ended !== undefined, signal),
    ]);
    signal.throwIfAborted();
    document.body.dataset.state = "ready";
  } catch (error) {
    if (!signal.aborted) throw error;
  }
}

function show(opened: Workspace): void {
  workspace = opened;
  lastRun = undefined;
  editor.forget();
  messages.changes.forget();
  dump.changes.forget();
  why.ask(undefined);
  stepper.rewind();
  showHeader(workspace);
  lesson.show(workspace);
  openFile(workspace.open);
  void evaluate();
}

async function followAddress(): Promise<void> {
  const address = location.hash;
  try {
    const opened = await Workspace.at(address);
    if (address !== location.hash) return;
    notify("");
    show(opened);
    scrollTo(0, 0);
  } catch (error) {
    notify(`This link cannot be opened. ${reasonOf(error)} Your own work is untouched.`);
    if (!workspace) show(await Workspace.at(""));
    history.replaceState(null, "", workspace.address);
  }
}

async function reset(): Promise<void> {
  if (!(await confirm("Start this project again?", "Your edits to its files will be gone.", "Reset"))) return;
  workspace.files = new Map(workspace.original);
  showChangedFiles(workspace.files.has(workspace.open) ? workspace.open : TOP_FILE);
}

setUpTheme(() => stepper.tellFrame());
setUpTabs(byId("tabs"), () => stepper.refresh());
byId("reset").addEventListener("click", reset);
byId("notice-close").addEventListener("click", () => notify(""));
addEventListener("hashchange", followAddress);
// Otherwise the next edit here would overwrite those of another tab.
onStoredElsewhere(async (key) => {
  if (key === workspace.address && !document.hasFocus()) show(await Workspace.at(key));
});
void followAddress();
