// The list of files, and adding, renaming and removing them.

import { button, byId, element } from "../dom.ts";
import { MOST_FILES, TOP_FILE, pathProblem, sortedPaths } from "../project.ts";
import type { Run } from "../protocol.ts";
import type { Workspace } from "../workspace.ts";
import { confirm, notify, prompt } from "./dialog.ts";

export interface FileEvents {
  chosen: (path: string) => void;
  /** The set of files has changed, and this one is to be shown. */
  changed: (path: string) => void;
}

export class FilesView {
  readonly #list = byId("files");
  readonly #rename = byId<HTMLButtonElement>("rename");
  readonly #remove = byId<HTMLButtonElement>("remove");

  constructor(private readonly events: FileEvents) {}

  async #askToAdd({ files }: Workspace): Promise<void> {
    if (files.size >= MOST_FILES) return notify(`A project here can have ${MOST_FILES} files at most.`);
    const path = await prompt({
      title: "Add a file",
      text: "Give its path in the project. Its folders are made with it.",
      action: "Add",
      value: "prefix/",
      problemOf: (path) => pathProblem(path, files.keys()),
    });
    if (path === undefined) return;
    files.set(path, "");
    this.events.changed(path);
  }

  async #askToRename({ files, open }: Workspace): Promise<void> {
    const others = [...files.keys()].filter((path) => path !== open);
    const path = await prompt({
      title: "Rename or move the file",
      text: `Give the new path of ${open}.`,
      action: "Rename",
      value: open,
      problemOf: (path) => pathProblem(path, others),
    });
    if (path === undefined || path === open) return;
    files.set(path, files.get(open) ?? "");
    files.delete(open);
    this.events.changed(path);
  }

  async #askToRemove({ files, open }: Workspace): Promise<void> {
    if (!(await confirm("Remove the file?", `${open} will be gone, with its text.`, "Remove"))) return;
    files.delete(open);
    this.events.changed(TOP_FILE);
  }

  #row(path: string, workspace: Workspace, run?: Run): HTMLElement {
    const cut = path.lastIndexOf("/") + 1;
    const name = element("span", "path", element("span", "faint", path.slice(0, cut)), path.slice(cut));
    const hasError = run?.messages.some(({ kind, places }) => kind === "error" && places[0]?.file === path);
    const isEdited = workspace.files.get(path) !== workspace.original.get(path);
    const tags = [hasError ? element("span", "tag bad", "error") : "", isEdited ? element("span", "tag", "edited") : ""];
    const row = button("", () => this.events.chosen(path), name, ...tags);
    row.ariaCurrent = String(path === workspace.open);
    return element("li", "", row);
  }

  show(workspace: Workspace, run?: Run): void {
    const hadFocus = this.#list.contains(document.activeElement);
    this.#list.replaceChildren(...sortedPaths(workspace.files).map((path) => this.#row(path, workspace, run)));
    if (hadFocus) this.#list.querySelector<HTMLElement>("[aria-current=true]")?.focus();

    this.#rename.disabled = this.#remove.disabled = workspace.open === TOP_FILE;
    byId("add").onclick = () => this.#askToAdd(workspace);
    this.#rename.onclick = () => this.#askToRename(workspace);
    this.#remove.onclick = () => this.#askToRemove(workspace);
  }
}
