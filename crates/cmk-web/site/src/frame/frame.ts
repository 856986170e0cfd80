// Runs in the stepper's frame, after the scripts of `explain --html`, and ties it to the playground.

import type { FromFrame, ToFrame } from "./protocol.ts";

// What those scripts define.
declare const run: { files: { name: string }[]; steps: [file: number, line: number, lastLine: number][] };
declare const view: { step: number; followed: string };
declare function drawSource(): void;
declare function goTo(position: number): void;
declare function stopAt(step: number): number;
declare function follow(name: string): void;

const root = document.documentElement;
let shownElsewhere: string[] = [];

function whereabouts(): FromFrame {
  const [file, line, lastLine] = run.steps[view.step] ?? [0, 0, 0];
  return { position: stopAt(view.step), followed: view.followed, file: run.files[file]?.name ?? "", line, lastLine };
}

function showSourceIfNeeded(): void {
  root.classList.toggle("without-source", shownElsewhere.includes(whereabouts().file));
  // A pane cannot scroll to its line while it is hidden.
  drawSource();
}

// The heading that says so has no room here.
document.getElementById("follow")?.setAttribute("placeholder", "Follow a variable");

addEventListener("stepped", () => {
  showSourceIfNeeded();
  parent.postMessage(whereabouts(), "*");
});

addEventListener("message", ({ source, data }: MessageEvent<ToFrame>) => {
  if (source !== parent) return;
  root.dataset.theme = data.theme;
  shownElsewhere = data.shownElsewhere;
  showSourceIfNeeded();
  if (!data.progress) return;
  follow(data.progress.followed);
  // Coming from the end, only the step itself is marked as a change.
  view.step = run.steps.length;
  goTo(data.progress.position);
});
