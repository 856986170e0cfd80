// Gathers the lessons: files and exercises from testdata/lessons, and the text from docs/lessons.md.

import { readFileSync, readdirSync } from "node:fs";
import { join, relative, sep } from "node:path";
import { parse } from "smol-toml";

/** @typedef {import("../src/lesson.ts").Lesson} Lesson */

const EXERCISE = "exercise.toml";

/** A lesson's title, and its paragraphs up to the first example.
 * @param {string} manual @param {number} number @returns {{title: string, paragraphs: string[]}} */
function section(manual, number) {
  const [, title, text] = new RegExp(`^## ${number}\\. (.+)\n+([^]*?)\n+\`\`\``, "m").exec(manual) ?? [];
  if (!title || !text) throw new Error(`docs/lessons.md has no text for lesson ${number}`);
  return { title, paragraphs: text.split("\n\n").map((lines) => lines.replaceAll("\n", " ")) };
}

/** @param {string} folder @returns {Record<string, string>} */
function projectFiles(folder) {
  const entries = readdirSync(folder, { recursive: true, withFileTypes: true });
  const files = entries.filter((entry) => entry.isFile() && entry.name !== EXERCISE);
  const paths = files.map((entry) => join(entry.parentPath, entry.name));
  return Object.fromEntries(
    paths.map((path) => [relative(folder, path).replaceAll(sep, "/"), readFileSync(path, "utf8")]),
  );
}

/** @param {string} checkout @returns {Lesson[]} */
export function readLessons(checkout) {
  const manual = readFileSync(join(checkout, "docs/lessons.md"), "utf8");
  const root = join(checkout, "testdata/lessons");
  const lessons = readdirSync(root).map((name) => {
    const number = Number.parseInt(name, 10);
    const exercise = parse(readFileSync(join(root, name, EXERCISE), "utf8"));
    const files = projectFiles(join(root, name));
    return /** @type {Lesson} */ ({ name, number, ...section(manual, number), files, ...exercise });
  });
  return lessons.sort((one, other) => one.number - other.number);
}
