// The answer of `why` for one name. It is asked again after each edit.

import { type Child, button, byId, element, narrowScreen, reasonOf } from "../dom.ts";
import type { Engine } from "../engine.ts";
import type { Mark, Question, Run, Topic, Why, WhyFix, WhyRow } from "../protocol.ts";
import { type Navigation, placeLink } from "./links.ts";

const SYMBOLS: Record<Mark, string> = { good: "✓ ", bad: "✗ ", doubtful: "! ", plain: "" };
const MOST_ROWS = 50;
const NO_COMMAND_LINE = "There is no command line here. For -DNAME=VALUE, write set(NAME VALUE) near the top.";

const symbol = (mark: Mark): HTMLElement => element("span", mark, SYMBOLS[mark]);

function fixBox({ advice, workaround, verified }: WhyFix): HTMLElement {
  const noun = workaround ? "Workaround" : "Fix";
  const title = verified === false ? "Not enough by itself" : `${noun}, ${verified ? "verified" : "not verified"}`;
  return element("p", "fix", element("b", "", `${title}: `), advice);
}

export class WhyView {
  readonly #body = byId("why");
  readonly #name = byId<HTMLInputElement>("why-name");
  readonly #close = byId("why-close");
  #topic?: Topic;
  #project?: { question: Question; run?: Run };
  #asking = new AbortController();

  constructor(
    private readonly engine: Engine,
    private readonly navigation: Navigation,
  ) {
    byId("why-form").addEventListener("submit", (event) => {
      event.preventDefault();
      const name = this.#name.value.trim();
      this.ask(name ? { name } : undefined);
    });
    this.#close.addEventListener("click", () => this.ask(undefined));
  }

  /** Without a topic, the pane closes. */
  ask(topic?: Topic): void {
    this.#topic = topic;
    this.#name.value = topic?.name ?? "";
    this.#close.hidden = this.#body.hidden = !topic;
    this.#body.scrollTop = 0;
    void this.#refresh();
  }

  /** The same, for a name that was clicked in a pane that may be far from this one. */
  askAndReveal(topic: Topic): void {
    this.ask(topic);
    if (narrowScreen.matches) byId("why-pane").scrollIntoView({ block: "start" });
  }

  /** Which of a package's calls stands on this line, from 1. */
  callAt(name: string, file: string, line: number): number | undefined {
    return this.#callsOf(name).findIndex(({ place }) => place?.file === file && place.line === line) + 1 || undefined;
  }

  #callsOf(name: string): Run["calls"] {
    return this.#project?.run?.calls.filter((call) => call.name === name) ?? [];
  }

  /** `run` is absent if the project did not run to its end. */
  setProject(question: Question, run?: Run): Promise<void> {
    this.#project = { question, run };
    return this.#refresh();
  }

  async #refresh(): Promise<void> {
    this.#asking.abort();
    const { signal } = (this.#asking = new AbortController());
    if (!this.#topic || !this.#project) return this.#body.replaceChildren();
    if (!this.#project.run) return this.#body.replaceChildren(element("p", "faint", "The run was stopped, so there is no answer."));

    const { name, kind, call } = this.#topic;
    const topic = { name, kind, call: call && call <= this.#callsOf(name).length ? call : undefined };
    try {
      this.#draw(topic, await this.engine.ask("why", { ...this.#project.question, ...topic }, signal));
    } catch (error) {
      if (!signal.aborted) this.#body.replaceChildren(element("p", "bad", reasonOf(error)));
    }
  }

  #callChooser(topic: Topic): Child {
    const calls = this.#callsOf(topic.name).slice(0, 10);
    if (calls.length < 2) return "";
    const buttons = calls.map((_, index) => {
      const choice = button("small", () => this.ask({ ...topic, call: index + 1 }), `Call ${index + 1}`);
      choice.ariaPressed = String(topic.call === index + 1);
      return choice;
    });
    return element("p", "calls", ...buttons);
  }

  #row({ mark, at, text, details }: WhyRow): HTMLElement {
    const place = at ? placeLink(this.navigation, at) || element("span", "faint", at.shown) : "";
    const more = details.map((detail) => element("p", "faint", detail));
    return element("li", "", place, element("div", "", symbol(mark), text, ...more));
  }

  #draw(topic: Topic, why: Why): void {
    const evidence = why.evidence.flatMap(({ title, rows }) => [
      element("h3", "", title),
      element("ul", "evidence", ...rows.slice(-MOST_ROWS).map((row) => this.#row(row))),
    ]);
    const hadFocus = this.#body.contains(document.activeElement);
    this.#body.replaceChildren(
      why.kind === "package" ? this.#callChooser(topic) : "",
      element("p", "headline", symbol(why.mark), why.headline),
      element("ul", "causes", ...why.causes.map((cause) => element("li", "", cause))),
      ...why.fixes.map(fixBox),
      why.fixes.some((fix) => fix.is_option) ? element("p", "faint", NO_COMMAND_LINE) : "",
      ...evidence,
      ...why.notes.map((note) => element("p", "faint", note)),
    );
    if (hadFocus) this.#body.focus();
  }
}
