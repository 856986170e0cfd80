// The bar at the top: choosing a project, sharing it, and the theme.

import { byId, reasonOf } from "../dom.ts";
import { download } from "../download.ts";
import { lessons } from "../lesson.ts";
import { encode } from "../link.ts";
import { load, store } from "../storage.ts";
import { BLANK, type Workspace, addressOf, isSolved } from "../workspace.ts";
import { notify, prompt } from "./dialog.ts";

async function copy(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return false;
  }
}

async function share({ files, open, lesson }: Workspace): Promise<void> {
  try {
    const link = new URL(await encode({ files, open, lesson: lesson?.name }), location.href).href;
    const title = (await copy(link)) ? "The link is copied" : "Copy this link";
    const text = "It holds all of the project's files, as they are now. Nothing is stored on a server.";
    await prompt({ title, text, action: "Close", value: link });
  } catch (error) {
    notify(`There is no link for this project. ${reasonOf(error)} Download it instead.`);
  }
}

export function showHeader(workspace: Workspace): void {
  const options = lessons.map((lesson) => {
    const title = `${lesson.number}. ${lesson.title.replaceAll("`", "")}`;
    return new Option(isSolved(lesson) ? `${title} ✓` : title, addressOf(lesson));
  });
  options.push(new Option("A project of your own", BLANK));
  if (workspace.isShared) options.push(new Option("A shared project", workspace.address));

  const chooser = byId<HTMLSelectElement>("chooser");
  chooser.replaceChildren(...options);
  chooser.value = workspace.address;
  chooser.onchange = () => (location.hash = chooser.value);
  for (const [id, step] of [["previous", -1], ["next", 1]] as const) {
    const neighbour = options[chooser.selectedIndex + step];
    byId<HTMLButtonElement>(id).disabled = !neighbour;
    byId(id).onclick = () => (location.hash = neighbour?.value ?? "");
  }

  byId<HTMLButtonElement>("reset").disabled = !workspace.isEdited;
  byId("share").onclick = () => share(workspace);
  byId("download").onclick = () => download(workspace.lesson?.name ?? "project", workspace.files);
}

/** The system's theme holds until the learner chooses one. */
export function setUpTheme(changed: () => void): void {
  const { dataset } = document.documentElement;
  const { theme } = load("settings");
  if (typeof theme === "string") dataset.theme = theme;
  byId("theme").addEventListener("click", () => {
    const isDark = dataset.theme ? dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
    dataset.theme = isDark ? "light" : "dark";
    store("settings", { theme: dataset.theme });
    changed();
  });
}
