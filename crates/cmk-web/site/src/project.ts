// A project's files, and the rules for their names.

/** Texts by their path in the project. */
export type Files = Map<string, string>;

export const TOP_FILE = "CMakeLists.txt";
export const MOST_FILES = 200;
const LONGEST_PATH = 200;
/** Where the engine's machine has the project. */
const ROOT = "/project/";

/** Why a new file cannot have this path, if it cannot. It must suit any system that unpacks a download. */
export function pathProblem(path: string, others: Iterable<string>): string | undefined {
  const parts = path.split("/");
  if (parts.some((part) => ["", ".", ".."].includes(part.trim()))) {
    return "Give a path inside the project, such as prefix/GearConfig.cmake.";
  }
  if (/[\\:*?"<>|\p{C}]/u.test(path)) return 'A path cannot hold \\ : * ? " < > | or invisible characters.';
  if (path.length > LONGEST_PATH) return `A path can have ${LONGEST_PATH} characters at most.`;
  for (const other of others) {
    if (other === path) return `${path} is there already.`;
    if (other.startsWith(`${path}/`)) return `${path} is a folder.`;
    if (path.startsWith(`${other}/`)) return `${other} is a file, and cannot be a folder too.`;
  }
  return undefined;
}

/** Reads files from JSON that anyone may have written. Throws the reason if they are no project. */
export function filesFrom(json: unknown): Files {
  const entries = typeof json === "object" && json !== null ? Object.entries(json) : [];
  if (entries.length > MOST_FILES) throw new Error(`It has more than ${MOST_FILES} files.`);

  const files: Files = new Map();
  for (const [path, text] of entries) {
    if (pathProblem(path, files.keys())) throw new Error("One of its files has a path that is not allowed.");
    if (typeof text !== "string") throw new Error("One of its files is no text.");
    // The editor knows one kind of line end.
    files.set(path, text.replace(/\r\n?/g, "\n").toWellFormed());
  }
  if (!files.has(TOP_FILE)) throw new Error(`It has no ${TOP_FILE}.`);
  return files;
}

export function areEqual(one: Files, other: Files): boolean {
  return one.size === other.size && [...one].every(([path, text]) => other.get(path) === text);
}

/** The top file first, and then by path. */
export function sortedPaths(files: Files): string[] {
  return [TOP_FILE, ...[...files.keys()].filter((path) => path !== TOP_FILE).sort()];
}

/** The path in the project of a file that the engine names, if it is in the project. */
export function inProject(absolute: string | null): string | undefined {
  return absolute?.startsWith(ROOT) ? absolute.slice(ROOT.length) : undefined;
}
