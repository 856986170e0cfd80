/** Lights up the rows of a list that were not in it the last time. */
export class Changes {
  #before?: Set<string>;

  /** Nothing in the next list counts as new. */
  forget(): void {
    this.#before = undefined;
  }

  /** A row's places do not count, since they move with each added line. */
  mark(rows: Iterable<Element>): void {
    const now = new Set<string>();
    for (const row of rows) {
      const content = [...row.querySelectorAll(".content")].map((it) => it.textContent).join("\n");
      row.classList.toggle("new", this.#before?.has(content) === false);
      now.add(content);
    }
    this.#before = now;
  }
}
