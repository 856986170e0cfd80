// The page of `explain --html`, in a frame that can reach nothing of this page.

import { byId, element, narrowScreen, reasonOf } from "../dom.ts";
import type { Step } from "../editor/editor.ts";
import type { Engine } from "../engine.ts";
import type { FromFrame, Progress, ToFrame } from "../frame/protocol.ts";
import { pause } from "../pause.ts";
import type { Question } from "../protocol.ts";

/** The style and the script of `frame/`, from the build. */
declare const FRAME_ADDITIONS: string;

/** A new frame costs more than a run, so it waits for a gap in the typing. */
const TYPING_GAP_MS = 200;
const START: Progress = { position: 0, followed: "" };

/** `isByLearner` is false for the step that a new frame opens at. */
type StepListener = (step: Step | undefined, isByLearner: boolean) => void;

export class StepperView {
  readonly #pane = byId("steps");
  #question?: Question;
  #progress = START;
  #frame?: HTMLIFrameElement;
  #loading = new AbortController();

  constructor(
    private readonly engine: Engine,
    private readonly stepped: StepListener,
  ) {
    addEventListener("message", (event) => {
      if (event.source === this.#frame?.contentWindow) this.#hear(this.#frame, event.data);
    });
    narrowScreen.addEventListener("change", () => this.tellFrame());
  }

  rewind(): void {
    this.#progress = START;
  }

  /** `question` is absent if the project did not run to its end. */
  setProject(question?: Question): Promise<void> {
    this.#question = question;
    return this.refresh(TYPING_GAP_MS);
  }

  /** Makes a new frame, if the pane is shown. */
  async refresh(delay = 0): Promise<void> {
    this.#loading.abort();
    const { signal } = (this.#loading = new AbortController());
    if (this.#pane.hidden) return this.#showInstead("");
    if (!this.#question) return this.#showInstead("The run was stopped, so there are no steps to show.");
    try {
      await pause(delay, signal);
      this.#load(await this.engine.ask("steps", this.#question, signal));
    } catch (error) {
      if (!signal.aborted) this.#showInstead(reasonOf(error));
    }
  }

  #showInstead(text: string): void {
    this.#frame = undefined;
    this.#pane.replaceChildren(element("p", "faint", text));
    this.stepped(undefined, false);
  }

  /** The old frame stays in sight until the new one has answered. */
  #load(page: string): void {
    const frame = element("iframe", "loading");
    frame.title = "The run, step by step";
    frame.sandbox.add("allow-scripts");
    frame.srcdoc = page + FRAME_ADDITIONS;
    frame.addEventListener("load", () => this.tellFrame(this.#progress));
    this.#pane.querySelector(".loading")?.remove();
    this.#pane.append(frame);
    this.#frame = frame;
  }

  /** Passes on the theme and the layout, as they are now. */
  tellFrame(progress?: Progress): void {
    const shownElsewhere = narrowScreen.matches ? [] : Object.keys(this.#question?.files ?? {});
    const message: ToFrame = { progress, shownElsewhere, theme: document.documentElement.dataset.theme ?? "" };
    this.#frame?.contentWindow?.postMessage(message, "*");
  }

  #hear(frame: HTMLIFrameElement, { position, followed, ...step }: FromFrame): void {
    const isNew = frame.classList.contains("loading");
    frame.classList.remove("loading");
    for (const old of [...this.#pane.children]) if (old !== frame) old.remove();
    this.#progress = { position, followed };
    this.stepped(step, !isNew);
  }
}
