// The state of the run at one step. Moving forward applies changes and logs how to undo them.

/** @typedef {{value: string | null, minor: number, step: number}} Binding */
/** @typedef {{title: string, bound: Map<string, Binding>}} Scope */
/** @typedef {{title: string, summary: string, always: boolean}} PolicyScope */
/** @typedef {{file: string, prefix: string, setting: string, why: string | null}} Candidate */
/** @typedef {{title: string, module: string, prefixes: string[][], tried: string[], candidates: Candidate[]}} Search */
/** @typedef {{title: string, kind: string, variables: boolean, policies: boolean, quiet: boolean, search: Search | null}} Frame */
/** @typedef {{tone: string, text?: string, name?: string, value?: string | null, before?: string | null, reach?: string, minor?: number}} Note */

const run = JSON.parse(document.getElementById("data").textContent);
const [FILE, LINE, LAST_LINE, DEPTH, STANDARD, CAPTION, CHANGES] = [0, 1, 2, 3, 4, 5, 6];
const WRITES = new Set(["set", "parent", "restore", "cache"]);

/** @param {number | null} index @returns {string | null} */
const textOf = (index) => (index === null ? null : run.texts[index]);

const state = {
  /** @type {Scope[]} */
  scopes: [{ title: "the top directory", bound: new Map() }],
  /** @type {Map<string, Binding>} */
  cache: new Map(),
  /** @type {PolicyScope[]} */
  policies: [{ title: "the top directory", summary: "none set", always: true }],
  /** @type {Frame[]} */
  frames: [],
  /** @type {Search[]} The searches that have ended. */
  searches: [],
  /** @type {(() => void)[][]} For each applied step, how to take it back. */
  undo: [],
  /** @type {Note[][]} For each applied step, what it did. */
  notes: [],
};

/** @template T @param {T[]} list @param {T} item */
function pushed(list, item) {
  list.push(item);
  state.undo.at(-1).push(() => list.pop());
}

/** @template T @param {T[]} list @returns {T} */
function popped(list) {
  const item = list.pop();
  state.undo.at(-1).push(() => list.push(item));
  return item;
}

/** @param {object} object @param {string} key @param {unknown} value */
function assigned(object, key, value) {
  const before = object[key];
  object[key] = value;
  state.undo.at(-1).push(() => (object[key] = before));
}

/** @param {Map<string, Binding>} map @param {string} name @param {Binding} binding */
function bound(map, name, binding) {
  const before = map.get(name);
  map.set(name, binding);
  state.undo.at(-1).push(() => (before ? map.set(name, before) : map.delete(name)));
}

/** The innermost scope, from `depth` outwards, that binds a name; -1 if none does.
 * @param {string} name @param {number} depth @returns {number} */
function binder(name, depth = state.scopes.length - 1) {
  while (depth >= 0 && !state.scopes[depth].bound.has(name)) depth--;
  return depth;
}

/** @param {string} name @param {number} [depth] @returns {string | null} */
const normalValue = (name, depth) => state.scopes[binder(name, depth)]?.bound.get(name).value ?? null;

/** @returns {Search | undefined} */
const openSearch = () => state.frames.findLast((frame) => frame.search)?.search;

/** @param {Note} entry */
const note = (entry) => state.notes.at(-1).push(entry);

/** @param {string} reach @param {string} name @param {string | null} value @param {number} minor */
function write(reach, name, value, minor) {
  const own = state.scopes.length - 1;
  const depth = reach === "parent" ? Math.max(own - 1, 0) : own;
  const before = reach === "cache" ? (state.cache.get(name)?.value ?? null) : normalValue(name, depth);
  // PARENT_SCOPE leaves the view from the scope that writes as it was.
  if (depth !== own && !state.scopes[own].bound.has(name)) {
    bound(state.scopes[own].bound, name, { value: before, minor: 2, step: -1 });
  }
  const map = reach === "cache" ? state.cache : state.scopes[depth].bound;
  bound(map, name, { value, minor, step: state.undo.length - 1 });
  if (value !== null || before !== null) note({ tone: "plain", name, value, before, reach, minor });
}

/** @param {string} title @param {string} kind @param {boolean} variables @param {boolean} policies @param {boolean} quiet */
function enter(title, kind, variables, policies, quiet) {
  const callable = kind === "function" || kind === "macro";
  const search = kind === "package" ? { title, module: "", prefixes: [], tried: [], candidates: [] } : null;
  pushed(state.frames, { title, kind, variables, policies: policies || callable, quiet, search });
  if (variables) pushed(state.scopes, { title, bound: new Map() });
  if (policies || callable) {
    const layer = callable ? `${title}, as defined` : title;
    pushed(state.policies, { title: layer, summary: state.policies.at(-1).summary, always: policies });
  }
  if (quiet || kind === "version file") return;
  const scope = variables ? "a new variable scope" : "its caller's variable scope";
  note({ tone: "plain", text: `Enters ${title}, in ${scope}${policies ? " and a new policy scope" : ""}.` });
}

function leave() {
  const frame = popped(state.frames);
  if (frame.policies) popped(state.policies);
  if (frame.search) pushed(state.searches, frame.search);
  if (!frame.variables) return;
  for (const [name, { value, minor }] of popped(state.scopes).bound) {
    if (value === null || normalValue(name) === value) continue;
    note({ tone: "bad", name, value: normalValue(name), before: value, reach: "dropped", minor: minor || frame.quiet ? 2 : 0 });
  }
}

/** What each kind of change does, given the rest of its array. Texts come as indexes.
 * @type {Record<string, (...fields: any[]) => void>} */
const effects = {
  enter: (title, kind, ...flags) => enter(textOf(title), kind, ...flags.map(Boolean)),
  leave,
  say: (tone, text) => note({ tone, text: textOf(text) }),
  push: () => pushed(state.policies, { ...state.policies.at(-1), title: "cmake_policy(PUSH)", always: true }),
  pop: () => popped(state.policies),
  policies(summary, isTold) {
    assigned(state.policies.at(-1), "summary", textOf(summary));
    if (isTold) note({ tone: "plain", text: `Policies: ${textOf(summary)}.` });
  },
  module: (file) => assigned(openSearch(), "module", textOf(file)),
  prefixes: (pairs) => assigned(openSearch(), "prefixes", pairs.map((pair) => pair.map(textOf))),
  tried: (folder) => pushed(openSearch().tried, textOf(folder)),
  candidate(file, source, why) {
    const [prefix, setting] = source?.map(textOf) ?? ["", ""];
    pushed(openSearch().candidates, { file: textOf(file), prefix, setting, why: textOf(why) });
  },
};
for (const reach of WRITES) effects[reach] = (name, value, minor) => write(reach, textOf(name), textOf(value), minor);

/** Makes the state that after the step with this index. @param {number} last */
function applyThrough(last) {
  while (state.undo.length > last + 1) {
    state.notes.pop();
    state.undo.pop().reverse().forEach((undo) => undo());
  }
  while (state.undo.length <= last) {
    const changes = run.steps[state.undo.length][CHANGES];
    state.undo.push([]);
    state.notes.push([]);
    for (const [kind, ...fields] of changes) effects[kind](...fields);
  }
}
