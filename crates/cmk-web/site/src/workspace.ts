// One project that the learner works on: a lesson, the blank project, or one from a link.
// Each is saved apart, under its address, so that opening one never touches another.

import { type Lesson, lessons } from "./lesson.ts";
import { LINK_START, decode } from "./link.ts";
import { type Files, TOP_FILE, areEqual, filesFrom } from "./project.ts";
import { load, store } from "./storage.ts";

export const BLANK = "#blank";
const BLANK_PROJECT = `cmake_minimum_required(VERSION 3.25)
project(Mine NONE)
set(CMAKE_PREFIX_PATH "\${CMAKE_SOURCE_DIR}/prefix")

message(STATUS "Hello")
`;

export const addressOf = (lesson: Lesson): string => `#lesson=${lesson.name}`;
export const isSolved = (lesson: Lesson): boolean => load(addressOf(lesson)).isSolved === true;

function savedFiles(json: unknown): Files | undefined {
  try {
    return filesFrom(json);
  } catch {
    return undefined;
  }
}

export class Workspace {
  files: Files;
  /** The path of the file in the editor. */
  open: string;
  /** What the learner has predicted. */
  choice?: string;
  /** Whether the task has ever been solved. */
  isSolved: boolean;

  private constructor(
    readonly address: string,
    readonly original: Files,
    readonly lesson?: Lesson,
    firstFile = TOP_FILE,
  ) {
    const saved = load(address);
    this.files = savedFiles(saved.files) ?? new Map(original);
    const open = typeof saved.open === "string" ? saved.open : firstFile;
    this.open = this.files.has(open) ? open : TOP_FILE;
    this.choice = typeof saved.choice === "string" ? saved.choice : undefined;
    this.isSolved = saved.isSolved === true;
  }

  /** The first lesson for an empty address. Throws the reason if the address leads nowhere. */
  static async at(address: string): Promise<Workspace> {
    if (address === BLANK) return new Workspace(BLANK, new Map([[TOP_FILE, BLANK_PROJECT]]));
    if (address.startsWith(LINK_START)) {
      const { files, open, lesson } = await decode(address);
      return new Workspace(address, files, lessons.find((it) => it.name === lesson), open);
    }
    const lesson = address ? lessons.find((it) => addressOf(it) === address) : lessons[0];
    if (!lesson) throw new Error("It names no lesson and holds no project.");
    return new Workspace(addressOf(lesson), filesFrom(lesson.files), lesson, lesson.task.module);
  }

  get isShared(): boolean {
    return this.address.startsWith(LINK_START);
  }

  get isEdited(): boolean {
    return !areEqual(this.files, this.original);
  }

  /** Tells whether the browser took it. Files that are as they came are left out, so a lesson can be revised. */
  save(): boolean {
    const files = this.isEdited ? Object.fromEntries(this.files) : undefined;
    return store(this.address, { files, open: this.open, choice: this.choice, isSolved: this.isSolved });
  }
}
