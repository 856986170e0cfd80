// The two kinds of button that lead from a result to its cause.

import { type Child, button } from "../dom.ts";
import { inProject } from "../project.ts";
import type { Placed, Topic } from "../protocol.ts";

export interface Navigation {
  goTo: (path: string, line: number) => void;
  askWhy: (topic: Topic) => void;
}

export function lineLink(navigation: Navigation, path: string, line: number): HTMLElement {
  const name = path.slice(path.lastIndexOf("/") + 1);
  const link = button("place", () => navigation.goTo(path, line), line ? `${name}:${line}` : name);
  link.title = `Open ${path}`;
  return link;
}

/** Nothing for a place outside the project. */
export function placeLink(navigation: Navigation, { file, line }: Placed): Child {
  const path = inProject(file);
  return path ? lineLink(navigation, path, line ?? 0) : "";
}

export function whyLink(navigation: Navigation, topic: Topic): HTMLElement {
  const link = button("name", () => navigation.askWhy(topic), topic.name);
  link.title = `Why ${topic.name}?`;
  return link;
}
