// Draws the state. Every text of the run goes in through text nodes, never as markup.

const MOST_VARIABLES = 40;
const MOST_NOTES = 40;
/** Lines shown on each side of the current one. */
const WINDOW = 150;

const view = { step: 0, since: 0, followed: "", standard: false, minor: false };

/** @param {string} id @returns {HTMLElement} */
const byId = (id) => document.getElementById(id);

/** @param {string} tag @param {string} className @param {...(Node | string)} children @returns {HTMLElement} */
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/** @param {string} text @returns {HTMLElement} */
const code = (text) => element("code", "", text);
/** @param {string} text @returns {HTMLElement} */
const faint = (text) => element("p", "faint", text);

/** @param {string} line @returns {(Node | string)[]} */
function highlighted(line) {
  const parts = line.split(/("(?:[^"\\]|\\.)*"|#.*|^\s*\w+(?=\s*\())/);
  const kind = (part) => (part[0] === '"' ? "string" : part[0] === "#" ? "comment" : "command");
  return parts.map((part, index) => (index % 2 ? element("span", kind(part), part) : part));
}

function drawSource() {
  const step = run.steps[view.step];
  const file = run.files[step[FILE]];
  file.lines ??= file.text.replace(/\n$/, "").split("\n");
  const first = Math.max(0, step[LINE] - WINDOW);
  const lines = file.lines.slice(first, step[LAST_LINE] + WINDOW).map((text, offset) => {
    const number = first + offset + 1;
    const now = number >= step[LINE] && number <= step[LAST_LINE];
    const line = element("div", now ? "line now" : "line", ...highlighted(text.slice(0, 2000)));
    line.dataset.number = String(number);
    return line;
  });
  const source = byId("source");
  source.replaceChildren(...lines);
  const cut = file.name.lastIndexOf("/") + 1;
  byId("file").replaceChildren(element("span", "faint", file.name.slice(0, cut)), file.name.slice(cut));
  const now = source.querySelector(".now");
  source.scrollTop = now ? now.offsetTop - source.clientHeight * 0.4 : 0;

  const titles = state.frames.slice(0, step[DEPTH]).map((frame) => frame.title);
  if (titles.length > 6) titles.splice(1, titles.length - 5, "…");
  byId("trail").replaceChildren(...titles.map((title) => element("span", "", title)));
}

/** @param {string} name @param {number} minor @returns {boolean} */
const isShown = (name, minor) => !minor || view.minor || name === view.followed;

/** @param {Note} note @returns {HTMLElement} */
function noteLine({ tone, text, name, value, before, reach }) {
  if (text !== undefined) return element("li", tone, text);
  if (reach === "dropped") {
    const again = value === null ? [] : ["; outside it is ", code(value)];
    return element("li", tone, code(name), " ends with its scope", ...again);
  }
  const where = { set: "", parent: " in the caller's scope", restore: " as before the call", cache: " in the cache" }[reach];
  const change = value === null ? [code(name), " is unset"] : [code(`${name} = ${value}`)];
  const was = before !== null && before !== value ? ` (was ${before})` : "";
  return element("li", tone, ...change, where, element("span", "faint", was));
}

function drawStep() {
  byId("caption").textContent = textOf(run.steps[view.step][CAPTION]);
  // Of skipped steps, only what outlasts them is told.
  const lasts = (note) => note.reach === "cache" || (note.reach && note.reach !== "dropped" && note.value !== null && normalValue(note.name) === note.value);
  const skipped = state.notes.slice(view.step + 1).flat().filter((note) => lasts(note) || /^(Makes|Finds|Prints|Error|Warning)/.test(note.text));
  const own = state.notes[view.step].filter((note) => note.minor === 1 || isShown(note.name, note.minor));
  const notes = [...own, ...skipped.filter((note) => isShown(note.name, note.minor))];
  const lines = notes.slice(0, MOST_NOTES).map(noteLine);
  if (notes.length > MOST_NOTES) lines.push(element("li", "faint", `and ${notes.length - MOST_NOTES} more`));
  if (!lines.length) lines.push(element("li", "faint", view.step ? "Nothing changes." : "Press → to run the first command."));
  byId("changes").replaceChildren(...lines);
}

/** Latest first.
 * @param {Map<string, Binding>} map @param {(name: string) => boolean} isHidden @returns {HTMLElement[]} */
function variableLines(map, isHidden) {
  const all = [...map].filter(([name, { value, minor }]) => value !== null && isShown(name, minor));
  all.sort((a, b) => (b[0] === view.followed) - (a[0] === view.followed) || b[1].step - a[1].step);
  const lines = all.slice(0, MOST_VARIABLES).map(([name, { value, step }]) => {
    const line = element("div", "variable", element("b", "", name), element("span", "", ` = ${value}`));
    line.classList.toggle("changed", step >= view.since);
    line.classList.toggle("followed", name === view.followed);
    if (isHidden(name)) {
      line.classList.add("hidden");
      line.prepend(element("span", "why", "hidden"));
    }
    line.dataset.name = name;
    return line;
  });
  if (all.length > MOST_VARIABLES) lines.push(faint(`and ${all.length - MOST_VARIABLES} older`));
  return lines.length ? lines : [faint("Nothing yet.")];
}

function drawScopes() {
  const inner = state.frames.slice(state.frames.findLastIndex((frame) => frame.variables) + 1);
  const sharing = inner.filter((frame) => !frame.quiet && frame.kind !== "package").map((frame) => frame.title);
  const cards = state.scopes.slice(-12).map((scope) => {
    const depth = state.scopes.indexOf(scope);
    const isCurrent = depth === state.scopes.length - 1;
    const shared = isCurrent && sharing.length ? [faint(`shared with ${sharing.slice(-3).join(", ")}`)] : [];
    const lines = variableLines(scope.bound, (name) => binder(name) !== depth);
    return element("div", "scope", element("h3", "", scope.title), ...shared, ...lines);
  });
  byId("scopes").replaceChildren(...cards.reverse());
  byId("cache").replaceChildren(...variableLines(state.cache, (name) => normalValue(name) !== null));
  const layers = state.policies.filter((layer, depth) => layer.always || layer.summary !== state.policies[depth - 1].summary);
  const card = (layer) => element("div", "scope", element("h3", "", layer.title), element("p", "", layer.summary));
  byId("policies").replaceChildren(...layers.slice(-12).reverse().map(card));
}

/** @param {Candidate} candidate @returns {HTMLElement} */
function candidateLine({ file, why }) {
  return why ? element("li", "bad", "✗ ", code(file), `: ${why}`) : element("li", "good", "✓ ", code(file));
}

/** @param {Search} search @returns {HTMLElement[]} */
function prefixLines({ prefixes, tried, candidates }) {
  const known = candidates.filter((it) => !prefixes.some(([prefix, setting]) => prefix === it.prefix && setting === it.setting));
  const lines = known.flatMap((it) => [element("li", "setting", `${it.setting}, known before the search`), candidateLine(it)]);
  const taken = candidates.find((it) => !it.why);
  const end = taken ? prefixes.findIndex(([prefix]) => prefix === taken.prefix) + 1 : prefixes.length;
  prefixes.slice(0, end).forEach(([prefix, setting], index) => {
    if (setting !== prefixes[index - 1]?.[1]) lines.push(element("li", "setting", `from ${setting}`));
    const here = candidates.filter((it) => it.prefix === prefix && it.setting === setting);
    const folders = new Set(tried.filter((folder) => `${folder}/`.startsWith(prefix.replace(/\/?$/, "/"))));
    const looked = folders.size && !here.length ? ` nothing in ${folders.size} folder${folders.size > 1 ? "s" : ""}` : "";
    const line = element("li", "", code(prefix), element("span", "faint", looked), element("ul", "", ...here.map(candidateLine)));
    line.title = [...folders].join("\n");
    lines.push(line);
  });
  if (end < prefixes.length) lines.push(element("li", "setting", `${prefixes.length - end} later prefixes are never looked at`));
  return lines;
}

function drawSearch() {
  const ending = run.steps[view.step][CHANGES].some(([kind]) => kind === "leave") && textOf(run.steps[view.step][CAPTION]).includes("find_package(");
  const search = (ending ? null : openSearch()) ?? state.searches.at(-1);
  if (!search) return byId("search").replaceChildren(faint("No find_package yet."));
  const module = search.module ? [element("li", "good", "✓ Module mode runs ", code(search.module))] : [];
  byId("search").replaceChildren(element("h3", "", search.title), element("ul", "", ...prefixLines(search), ...module));
  const last = [...byId("search").querySelectorAll(".good, .bad")].at(-1);
  const pane = byId("search-pane");
  pane.scrollTop = last ? Math.max(0, last.offsetTop + last.offsetHeight + 40 - pane.offsetTop - pane.clientHeight) : 0;
}

function drawFollowed() {
  const name = view.followed;
  const [value, cached] = [normalValue(name), state.cache.get(name)?.value ?? null];
  let parts = [];
  if (value !== null) parts = [code(value), ` in ${state.scopes[binder(name)].title}`, cached === null ? "" : ", hiding the cache entry"];
  else if (cached !== null) parts = [code(cached), " in the cache"];
  else if (name) parts = ["Not set here."];
  byId("followed").replaceChildren(...parts);
}

function draw() {
  drawSource();
  drawStep();
  drawScopes();
  drawSearch();
  drawFollowed();
}
