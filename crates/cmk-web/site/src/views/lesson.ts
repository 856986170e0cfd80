// The pane with a lesson's text, its prediction and its task.

import { type Child, button, byId, capitalized, element, prose, reasonOf } from "../dom.ts";
import type { Engine } from "../engine.ts";
import { AN_ERROR, type Outcome, type Remark, judge, rightChoice } from "../judge.ts";
import { type Change, type Lesson, type Task, lessons } from "../lesson.ts";
import { BLANK, type Workspace, addressOf } from "../workspace.ts";
import { type Navigation, placeLink } from "./links.ts";

const OWN_PROJECT = [
  "Edit a file, and the project is evaluated again. Click a variable, target or package to see why it is as it is.",
  "To install a package, add its files under `prefix/`. There is no compiler here, so enable no language: `project(Name NONE)`.",
  "Share makes a link that holds all of the files, to ask someone a question.",
];

const paragraph = (text: string): HTMLElement => element("p", "", ...prose(text));

function diff({ file, from, to }: Change): HTMLElement {
  const added = to?.split("\n") ?? [];
  const lines = added.map((line) => element(line === from ? "span" : "ins", "", line));
  if (from !== undefined && !added.includes(from)) lines.unshift(element("del", "", from));
  return element("div", "diff", element("p", "", file, from === undefined ? " (new)" : ""), ...lines);
}

function folded(summary: string, ...content: Child[]): HTMLElement {
  return element("details", "", element("summary", "", summary), ...content);
}

function onward(lesson: Lesson): HTMLElement {
  const next = lessons[lessons.indexOf(lesson) + 1];
  const link = element("a", "button main", next ? "Next lesson →" : "Start a project of your own →");
  link.href = next ? addressOf(next) : BLANK;
  return element("p", "solved", element("b", "good", "✓ Solved."), link);
}

export class LessonView {
  readonly #pane = byId("lesson");
  readonly #goals = element("ul", "goals");
  readonly #verdict = element("div", "");
  /** Beside the messages, since the goals may be out of sight. */
  readonly #progress = byId("progress");

  /** `save` is called when the learner has made progress. */
  constructor(
    private readonly engine: Engine,
    private readonly navigation: Navigation,
    private readonly save: () => void,
  ) {
    this.#verdict.role = "status";
    this.#progress.addEventListener("click", () => this.#goals.scrollIntoView({ block: "center" }));
  }

  show(workspace: Workspace): void {
    const { lesson, isShared } = workspace;
    const banner = isShared ? element("p", "banner", "This project came from a link. Your own work is kept apart from it.") : "";
    if (lesson) {
      this.#pane.replaceChildren(
        element("section", "", banner, element("h2", "", ...prose(lesson.title)), ...lesson.paragraphs.map(paragraph)),
        this.#prediction(workspace, lesson),
        this.#task(lesson.task),
      );
    } else {
      const title = element("h2", "", isShared ? "A shared project" : "A project of your own");
      this.#pane.replaceChildren(element("section", "", banner, title, ...OWN_PROJECT.map(paragraph)));
    }
    this.#progress.hidden = true;
    this.#pane.scrollTop = 0;
  }

  #prediction(workspace: Workspace, lesson: Lesson): HTMLElement {
    const { question, change, choices, reason } = lesson.prediction;
    const result = element("div", "result");
    result.role = "status";

    const reveal = async (chosen: string): Promise<void> => {
      const right = await rightChoice(this.engine, lesson);
      for (const [choice, it] of buttons) {
        it.classList.toggle("right", choice === right);
        it.classList.toggle("wrong", choice === chosen && choice !== right);
        it.ariaPressed = String(choice === chosen);
      }
      const word = chosen === right ? element("b", "good", "Right. ") : element("b", "bad", "Not quite. ");
      result.replaceChildren(element("p", "", word, ...prose(reason)));
    };
    const showFailure = (error: unknown) => result.replaceChildren(reasonOf(error));
    const choose = (choice: string): void => {
      workspace.choice = choice;
      this.save();
      reveal(choice).catch(showFailure);
    };
    const offer = (choice: string) => button("", () => choose(choice), element(choice === AN_ERROR ? "span" : "code", "", choice));
    const buttons = new Map([...choices, AN_ERROR].map((choice) => [choice, offer(choice)]));
    if (workspace.choice) reveal(workspace.choice).catch(showFailure);

    const offered = element("div", "choices", ...buttons.values());
    return element("section", "", element("h3", "", "Predict"), paragraph(question), ...change.map(diff), offered, result);
  }

  #task(task: Task): HTMLElement {
    this.#showGoals(task, []);
    this.#verdict.replaceChildren();
    const help = [folded("Hint", paragraph(task.hint)), folded("One solution", ...task.solution.map(diff))];
    return element("section", "", element("h3", "", "Your task"), paragraph(task.text), this.#goals, this.#verdict, ...help);
  }

  #remark({ text, place }: Remark): HTMLElement {
    return element("p", "remark", capitalized(text), " ", place ? placeLink(this.navigation, place) : "");
  }

  #showGoals(task: Task, outcomes: Outcome[]): void {
    const rows = task.goals.map((goal, index) => {
      const { isMet = false, remarks = [] } = outcomes[index] ?? {};
      const mark = element("span", "mark", isMet ? "✓" : "");
      mark.role = "img";
      mark.ariaLabel = isMet ? "Met:" : "Not met:";
      const text = element("div", "", ...prose(goal.text), ...remarks.slice(0, 1).map((it) => this.#remark(it)));
      return element("li", isMet ? "met" : "", mark, text);
    });
    this.#goals.replaceChildren(...rows);
  }

  /** `hasEnded` is false for a project that had to be stopped, and so meets no goal. */
  async judgeTask(workspace: Workspace, hasEnded: boolean, signal: AbortSignal): Promise<void> {
    const { lesson, files } = workspace;
    if (!lesson) return;
    let outcomes: Outcome[] = [];
    let failure = "";
    try {
      if (hasEnded) outcomes = await judge(this.engine, lesson.task, new Map(files), signal);
    } catch (error) {
      signal.throwIfAborted();
      failure = `The task cannot be judged: ${reasonOf(error)}`;
    }

    const metCount = outcomes.filter(({ isMet }) => isMet).length;
    const isSolved = metCount === lesson.task.goals.length;
    this.#showGoals(lesson.task, outcomes);
    this.#verdict.replaceChildren(isSolved ? onward(lesson) : failure && element("p", "bad", failure));
    this.#progress.textContent = isSolved ? "✓ Task solved" : `Task: ${metCount} of ${lesson.task.goals.length}`;
    this.#progress.classList.toggle("done", isSolved);
    this.#progress.hidden = false;

    if (isSolved && !workspace.isSolved) {
      workspace.isSolved = true;
      this.save();
      // Only the lesson's own column scrolls, never the page under the learner's hands.
      this.#pane.scrollTop = this.#pane.scrollHeight;
    }
  }
}
