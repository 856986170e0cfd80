// The state at the end of a run: packages, targets, and variables by who set them.

import { type Child, byId, element } from "../dom.ts";
import type { Package, Report, Target, Topic, Variable } from "../protocol.ts";
import { Changes } from "./changes.ts";
import { type Navigation, placeLink, whyLink } from "./links.ts";

/** What `find_package` and the modules write for every call, and rarely matters. */
const ROUTINE = /_VERSION_(COUNT|MAJOR|MINOR|PATCH|TWEAK)$|_CONSIDERED_(CONFIGS|VERSIONS)$|_CONFIG$|^FIND_PACKAGE_MESSAGE_/;
/** Each row takes time to lay out, on every edit. */
const MOST_ROWS = 200;

interface Entry extends Variable {
  name: string;
  isCached: boolean;
}

function entriesOf(report: Report): Entry[] {
  const of = (table: Record<string, Variable>, isCached: boolean) =>
    Object.entries(table).map(([name, variable]) => ({ ...variable, name, isCached }));
  return [...of(report.variables, false), ...of(report.cache, true)].sort((a, b) => a.name.localeCompare(b.name));
}

function isRoutine(entry: Entry, report: Report): boolean {
  const project = report.variables.PROJECT_NAME;
  const isFromProjectCommand = entry.file === project?.file && entry.line === project.line;
  const isOfPackage = entry.package !== undefined && ROUTINE.test(entry.name);
  return isFromProjectCommand || isOfPackage || entry.name === "CMAKE_MINIMUM_REQUIRED_VERSION";
}

const tag = (text: string): HTMLElement => element("span", "tag", text);

/** Lets a long path or list break after its separators. */
function breakable(text: string): Child[] {
  return text.split(/(?<=[/;])/).flatMap((part) => [part, element("wbr", "")]);
}

function section(title: string, rows: HTMLElement[]): Child[] {
  if (!rows.length) return [];
  const more = rows.length > MOST_ROWS ? element("p", "faint", "The rest is left out.") : "";
  return [element("h3", "", title), element("ul", "rows", ...rows.slice(0, MOST_ROWS)), more];
}

export class DumpView {
  readonly #body = byId("dump");
  readonly #showsAll = byId<HTMLInputElement>("show-all");
  readonly changes = new Changes();
  #report?: Report;

  constructor(private readonly navigation: Navigation) {
    this.#showsAll.addEventListener("change", () => this.show(this.#report));
  }

  #row(topic: Topic, value: Child[], place: Child): HTMLElement {
    const name = element("span", "content", whyLink(this.navigation, topic));
    return element("li", "", name, element("span", "content value", ...value), place);
  }

  #package({ name, found, mode, version, file, asked_by }: Package): HTMLElement {
    const state = element("b", found ? "good" : "bad", found ? `✓ found ${version ?? ""}`.trim() : "✗ not found");
    const tags = [mode && `${mode} mode`, asked_by && `for ${asked_by}`].flatMap((text) => (text ? [" ", tag(text)] : []));
    return this.#row({ name, kind: "package" }, [state, ...tags], placeLink(this.navigation, { file, line: 0 }));
  }

  #target(name: string, target: Target): HTMLElement {
    const kind = target.type.replace("UNKNOWN_", "").replace("_", " ").toLowerCase();
    const value = [...breakable(target.artifact ?? ""), " ", tag(target.imported ? `imported ${kind}` : kind)];
    return this.#row({ name, kind: "target" }, value, placeLink(this.navigation, target));
  }

  #variable(entry: Entry, report: Report): HTMLElement {
    const value = entry.value ? breakable(entry.value) : [element("span", "faint", "empty")];
    if (entry.isCached) value.push(" ", tag(Object.hasOwn(report.variables, entry.name) ? "cache, hidden" : "cache"));
    return this.#row({ name: entry.name, kind: "variable" }, value, placeLink(this.navigation, entry));
  }

  show(report?: Report): void {
    this.#report = report;
    if (!report) return this.#body.replaceChildren(element("p", "faint", "The run left nothing to show."));

    const shown = entriesOf(report).filter((entry) => this.#showsAll.checked || !isRoutine(entry, report));
    const ownFirst = shown.sort((a, b) => Number(a.package !== undefined) - Number(b.package !== undefined));
    const byAuthor = Map.groupBy(ownFirst, (entry) => entry.package ?? `the ${entry.author}`);
    const sections = [
      section("Packages", report.packages.map((it) => this.#package(it))),
      section("Targets", Object.entries(report.targets).map(([name, it]) => this.#target(name, it))),
      ...[...byAuthor].map(([author, entries]) =>
        section(`Set by ${author}`, entries.map((entry) => this.#variable(entry, report))),
      ),
    ].flat();
    this.#body.replaceChildren(...(sections.length ? sections : [element("p", "faint", "Nothing is set.")]));
    this.changes.mark(this.#body.querySelectorAll("li"));
  }
}
