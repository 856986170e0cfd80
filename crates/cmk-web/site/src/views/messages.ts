// What a run printed, and how it ended.

import { type Child, byId, capitalized, element } from "../dom.ts";
import type { Message, Run } from "../protocol.ts";
import { Changes } from "./changes.ts";
import { type Navigation, lineLink } from "./links.ts";

export class MessagesView {
  readonly #list = byId("messages");
  readonly #status = byId("status");
  readonly changes = new Changes();

  constructor(private readonly navigation: Navigation) {}

  #row({ kind, text, help, places }: Message): HTMLElement {
    const content = element("span", "content", text);
    if (kind === "output") return element("li", kind, content);

    const links = places.map(({ file, line }) => lineLink(this.navigation, file, line));
    const stack = links.flatMap((link, index): Child[] => [index ? ", from " : " at ", link]);
    const advice = help ? element("p", "help", capitalized(help).replace(/[^.?]$/, "$&.")) : "";
    return element("li", kind, element("p", "", element("b", "", capitalized(kind)), ...stack), content, advice);
  }

  #showStatus(ok: boolean): void {
    this.#status.textContent = ok ? "No errors" : "The run failed";
    this.#status.className = ok ? "good" : "bad";
  }

  show(run: Run): void {
    const rows = run.messages.map((message) => this.#row(message));
    this.changes.mark(rows.filter((row) => row.classList.contains("output")));
    if (run.left_out) rows.push(element("li", "faint", `${run.left_out.toLocaleString("en")} more messages are left out.`));
    if (!rows.length) rows.push(element("li", "faint", "Nothing was printed."));
    this.#list.replaceChildren(...rows);
    this.#showStatus(run.report.ok);

    const error = this.#list.querySelector<HTMLElement>(".error");
    if (error) this.#list.scrollTop = error.offsetTop + error.offsetHeight - this.#list.clientHeight + 8;
  }

  /** For a run that gave no answer at all. */
  showFailure(reason: string): void {
    this.#list.replaceChildren(this.#row({ kind: "error", text: reason, help: null, places: [] }));
    this.#showStatus(false);
  }
}
