// Moving through the run: buttons, keys, the slider and the address.

/** @type {number[]} The steps that can be stopped at. */
let stops = [];

function chooseStops() {
  stops = run.steps.flatMap((step, index) => (view.standard || !step[STANDARD] ? [index] : []));
  byId("slider").max = String(stops.length - 1);
}

/** The last stop that is not after a step. @param {number} step @returns {number} */
const stopAt = (step) => Math.max(0, stops.findLastIndex((stop) => stop <= step));

/** The last step that a stop stands for. @param {number} position @returns {number} */
const reachOf = (position) => (stops[position + 1] ?? run.steps.length) - 1;

/** @param {number} wanted A position in `stops`. */
function goTo(wanted) {
  const position = Math.min(Math.max(wanted, 0), stops.length - 1);
  // After a jump forward, all that changed on the way is marked.
  view.since = stops[position] > view.step ? Math.min(state.undo.length, stops[position]) : stops[position];
  view.step = stops[position];
  applyThrough(reachOf(position));
  draw();
  // The playground listens, to mark the line in its editor.
  dispatchEvent(new Event("stepped"));
  byId("slider").value = String(position);
  byId("position").textContent = `${position} / ${stops.length - 1}`;
  byId("back").disabled = position === 0;
  for (const id of ["forward", "over", "out", "package"]) byId(id).disabled = position === stops.length - 1;
}

/** Goes to the nearest stop in a direction that passes a test, or else to `otherwise`.
 * @param {1 | -1} direction @param {(position: number) => boolean} test @param {number} [otherwise] */
function seek(direction, test, otherwise = stopAt(view.step)) {
  let position = stopAt(view.step) + direction;
  while (position >= 0 && position < stops.length && !test(position)) position += direction;
  goTo(position >= 0 && position < stops.length ? position : otherwise);
}

/** @param {number} position @returns {any[][]} */
const changesAt = (position) => run.steps.slice(stops[position], reachOf(position) + 1).flatMap((step) => step[CHANGES]);

/** The steps that write the followed variable, or end a scope that holds it. @returns {Set<number>} */
function followedSteps() {
  const name = run.texts.indexOf(view.followed);
  const found = new Set();
  // For each open scope, whether it binds the variable; for each open frame, whether it has a scope.
  const holds = [false];
  const frames = [];
  run.steps.forEach((step, index) => {
    for (const [kind, subject, , opensScope] of step[CHANGES]) {
      if (WRITES.has(kind) && subject === name) {
        found.add(index);
        if (kind !== "cache") holds[holds.length - (kind === "parent" ? 2 : 1)] = true;
      } else if (kind === "enter") {
        frames.push(opensScope);
        if (opensScope) holds.push(false);
      } else if (kind === "leave" && frames.pop() && holds.pop()) found.add(index);
    }
  });
  return found;
}

/** @param {1 | -1} direction */
function seekFollowed(direction) {
  const steps = followedSteps();
  seek(direction, (position) => {
    for (let step = stops[position]; step <= reachOf(position); step++) if (steps.has(step)) return true;
    return false;
  });
}

/** @param {string} name */
function follow(name) {
  view.followed = name;
  byId("follow").value = name;
  draw();
}

/** @param {number} position @returns {number} */
const depthAt = (position) => run.steps[stops[position]][DEPTH];
/** @param {number} position @returns {boolean} */
const isEnd = (position) => run.steps[stops[position]][CHANGES][0]?.[0] === "leave";

/** @type {Record<string, () => void>} */
const actions = {
  back: () => goTo(stopAt(view.step) - 1),
  forward: () => goTo(stopAt(view.step) + 1),
  over: () => seek(1, (position) => depthAt(position) <= run.steps[view.step][DEPTH], stops.length),
  out() {
    const depth = run.steps[view.step][DEPTH] - Number(isEnd(stopAt(view.step)));
    seek(1, (position) => depthAt(position) < depth || (depthAt(position) === depth && isEnd(position)), stops.length);
  },
  package: () => seek(1, (position) => changesAt(position).some(([kind, , frame]) => kind === "enter" && frame === "package")),
  earlier: () => seekFollowed(-1),
  later: () => seekFollowed(1),
  theme() {
    const root = document.documentElement;
    const dark = root.dataset.theme ? root.dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
    root.dataset.theme = dark ? "light" : "dark";
  },
};

/** @type {Record<string, () => void>} */
const keys = {
  ArrowLeft: actions.back, PageUp: actions.back, ArrowRight: actions.forward, PageDown: actions.forward,
  ArrowDown: actions.over, ArrowUp: actions.out, p: actions.package, t: actions.theme,
  "[": actions.earlier, "]": actions.later, Home: () => goTo(0), End: () => goTo(stops.length),
  "/": () => byId("follow").select(),
};

for (const [id, action] of Object.entries(actions)) byId(id).addEventListener("click", action);
addEventListener("keydown", (event) => {
  if (event.target === byId("follow")) {
    if (event.key === "Enter" || event.key === "Escape") byId("follow").blur();
    return;
  }
  const action = keys[event.key.length === 1 ? event.key.toLowerCase() : event.key];
  if (!action || event.ctrlKey || event.metaKey || (event.altKey && event.key.length > 1)) return;
  event.preventDefault();
  action();
});
addEventListener("click", (event) => {
  const name = event.target.closest?.(".variable")?.dataset.name;
  if (name) follow(name === view.followed ? "" : name);
});
byId("follow").addEventListener("input", () => follow(byId("follow").value.trim()));
byId("slider").addEventListener("input", () => goTo(Number(byId("slider").value)));
for (const option of ["standard", "minor"]) {
  byId(option).addEventListener("change", () => {
    view[option] = byId(option).checked;
    chooseStops();
    goTo(stopAt(view.step));
  });
}

const names = new Set(run.steps.flatMap((step) => step[CHANGES].filter(([kind, , , minor]) => WRITES.has(kind) && !minor).map(([, name]) => name)));
byId("names").append(...[...names].slice(0, 3000).map((name) => new Option(textOf(name))));
byId("title").textContent = run.title;
document.title = `${run.title} · cmk-eval explain`;
byId("notice").textContent = run.notice;
byId("notice").hidden = !run.notice;

// A link can name where to begin: #step=12&follow=Foo_DIR&theme=dark
const address = new URLSearchParams(location.hash.slice(1));
if (address.has("theme")) document.documentElement.dataset.theme = address.get("theme");
view.followed = byId("follow").value = address.get("follow") ?? "";
chooseStops();
view.step = run.steps.length;
goTo(Number.parseInt(address.get("step"), 10) || 0);
