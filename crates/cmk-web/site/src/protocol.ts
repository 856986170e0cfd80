// What the engine is asked, and what it answers. `answer.rs` has the same shapes.

export type Kind = "package" | "target" | "variable";
export type Mark = "good" | "bad" | "doubtful" | "plain";

export interface Question {
  files: Record<string, string>;
  defines?: Record<string, string>;
}

/** What `why` is asked about. `call` chooses among a package's calls, from 1. */
export interface Topic {
  name: string;
  kind?: Kind;
  call?: number;
}

export interface Exchanges {
  evaluate: { question: Question; answer: Run };
  steps: { question: Question; answer: string };
  why: { question: Question & Topic; answer: Why };
  check: { question: Question & { module: string }; answer: Check };
}

export interface Reply {
  answer?: unknown;
  failure?: string;
  /** Whether the worker has crashed, or holds much memory that it cannot give back. */
  isSpent?: boolean;
}

/** A part of one of the project's files. */
export interface Extent {
  file: string;
  line: number;
  from: number;
  to: number;
}

export interface Message {
  kind: "output" | "warning" | "error" | "note";
  text: string;
  help: string | null;
  places: Extent[];
}

export interface Run {
  messages: Message[];
  left_out: number;
  cut_short: boolean;
  calls: { name: string; place: Extent | null }[];
  report: Report;
}

/** `file` is absolute. */
export interface Placed {
  file: string | null;
  line: number | null;
}

export interface Variable extends Placed {
  value: string;
  author: string;
  package?: string;
}

export interface Target extends Placed {
  type: string;
  imported: boolean;
  artifact: string | null;
}

export interface Package {
  name: string;
  found: boolean;
  mode: string | null;
  version: string | null;
  file: string | null;
  asked_by: string | null;
}

/** The parts of docs/json.md's dump that the page shows. */
export interface Report {
  ok: boolean;
  variables: Record<string, Variable>;
  cache: Record<string, Variable>;
  targets: Record<string, Target>;
  packages: Package[];
}

export interface WhyRow {
  mark: Mark;
  at: (Placed & { shown: string }) | null;
  text: string;
  details: string[];
}

export interface WhyFix {
  advice: string;
  /** Whether it is an option of the command line, such as `-DNAME=VALUE`. */
  is_option: boolean;
  workaround: boolean;
  verified: boolean | null;
}

export interface Why {
  kind: string;
  mark: Mark;
  headline: string;
  causes: string[];
  fixes: WhyFix[];
  evidence: { title: string; rows: WhyRow[] }[];
  notes: string[];
}

export interface Verdict {
  findings: (Placed & { rule: string; message: string; fix: string })[];
  rules: { rule: string; status: string; reason?: string }[];
}

export interface Check {
  subjects: [Verdict];
}
