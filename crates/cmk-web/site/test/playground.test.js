// The page, as a learner uses it.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, afterEach, before, beforeEach, test } from "node:test";
import { deflateSync } from "node:zlib";

import { checkout, start } from "./support.js";

const START = "cmake_minimum_required(VERSION 3.25)\nproject(App NONE)\n";
const FUNCTION_LESSON = "#lesson=4-inside-a-function";

const linkTo = (json) => `#project=1.${deflateSync(JSON.stringify(json)).toString("base64url")}`;

let site, learner, page;
before(async () => (site = await start()));
after(() => site.stop());
beforeEach(async () => {
  learner = await site.newLearner();
  page = learner.page;
});
afterEach(async () => {
  await page.context().close();
  assert.deepEqual(learner.faults, []);
});

const shows = (selector, text) => page.locator(selector, { hasText: text }).first().waitFor();

test("it opens evaluated, an edit changes the answer, and the edit survives a reload", async () => {
  await learner.visit();
  assert.deepEqual(await learner.messages(), ["-- plain call: the module", "-- CONFIG: the Config file"]);

  await learner.open("modules/FindGear.cmake");
  await learner.edit("the module", "my module");
  assert.equal((await learner.messages())[0], "-- plain call: my module");

  await learner.visit();
  assert.equal((await learner.messages())[0], "-- plain call: my module");

  await learner.press("Reset");
  await page.click("#dialog-action");
  await shows("#messages", "plain call: the module");
});

test("a task is judged by what the project does, and stays ticked", async () => {
  await learner.visit(FUNCTION_LESSON);
  const original = await learner.editorText();

  await learner.edit("\nload_gear()", "\nload_gear()\nset(Gear_LIBRARIES Gear::gear)");
  assert.equal(await learner.text("#progress"), "Task: 2 of 3");

  await learner.write(original.replaceAll("function(", "macro("));
  await page.getByRole("link", { name: "Next lesson" }).click();
  await shows("#lesson h2", "Cache entries");
  await page.locator("option", { hasText: "in a function ✓" }).waitFor({ state: "attached" });
});

test("files are added, renamed and removed, and a bad path is refused", async () => {
  await learner.visit("#blank");
  await learner.edit('message(STATUS "Hello")', "find_package(Gear QUIET)\nmessage(${Gear_FOUND})");

  for (const path of ["../x", "CMakeLists.txt", "CMakeLists.txt/x"]) {
    await learner.givePath("Add", path);
    assert.notEqual(await learner.text("#dialog-problem"), "", path);
    await learner.press("Cancel");
  }
  await learner.givePath("Add", "elsewhere/GearConfig.cmake");
  await learner.ready();
  assert.deepEqual(await learner.messages(), ["0"]);

  await learner.givePath("Rename", "prefix/GearConfig.cmake");
  await shows("#messages", "1");
  await learner.press("Remove");
  await page.click("#dialog-action");
  await shows("#messages", "0");
  assert.equal(await page.locator("#files li").count(), 1);
});

test("an error is underlined in place, and what a page lacks is said", async () => {
  await learner.visit("#blank");
  await learner.write(`${START}# 😀\nenable_language(C)\nexecute_process(COMMAND git log)\n  oops(1)\n`);
  assert.equal(await learner.text(".cm-lintRange-error"), "oops(1)");
  assert.match(await learner.text("#messages .warning"), /playground has no compiler/);
  assert.match(await learner.text("#messages .note"), /git did not run/);
});

test("a click on a variable, a target or a package shows why, and the answer follows edits", async () => {
  await learner.visit(FUNCTION_LESSON);
  await page.locator("#dump").getByRole("button", { name: "Gear::gear" }).click();
  await shows("#why .headline", "Gear::gear");
  await page.locator("#dump").getByRole("button", { name: "Gear", exact: true }).click();
  await shows("#why", "Gear was found");

  await page.locator(".asked-name", { hasText: "Gear_LIBRARIES" }).last().click();
  await shows("#why", "load_gear");
  await learner.edit("endfunction()", "set(Gear_LIBRARIES kept PARENT_SCOPE)\nendfunction()");
  assert.equal(await learner.text("#why .headline"), "Gear_LIBRARIES = kept");
});

test("the stepper moves through the editor, and keeps its place after an edit", async () => {
  await learner.visit(FUNCTION_LESSON);
  await page.click("#steps-tab");
  const stepper = page.frameLocator("iframe:not(.loading)");
  await stepper.locator("#package").click();
  await shows(".step-line", "find_package(Gear REQUIRED)");
  assert.equal(await stepper.locator("#scopes h3").first().innerText(), "function load_gear()");

  for (let step = 0; step < 3; step++) await page.keyboard.press("ArrowRight");
  await shows(".step-line", "set(Gear_LIBRARIES Gear::gear)");
  await learner.edit("Gear::gear", "other");
  await stepper.locator("#changes", { hasText: "Gear_LIBRARIES = other" }).waitFor();
});

test("a shared link opens for someone else, and leaves their own work alone", async () => {
  await learner.visit();
  await learner.edit("plain call", "my question é😀");
  await learner.press("Share");
  await page.waitForSelector("dialog[open]");
  const link = new URL(await page.inputValue("#dialog-line"));

  const other = await site.newLearner();
  await other.visit();
  await other.edit("plain call", "their work");
  await other.visit(link.hash);
  assert.equal((await other.messages())[0], "-- my question é😀: the module");
  await other.edit("my question", "an answer");
  await other.visit(link.hash);
  assert.equal((await other.messages())[0], "-- an answer é😀: the module");
  await other.visit();
  assert.equal((await other.messages())[0], "-- their work: the module");
  await other.page.context().close();
});

test("a link and saved work of format 1 still open", async () => {
  const sample = JSON.parse(readFileSync(join(checkout, "testdata/formats/playground-1.json"), "utf8"));
  await learner.visit(sample.link);
  assert.deepEqual(await learner.messages(), ["-- from a link"]);

  await page.evaluate((saved) => Object.assign(localStorage, saved), sample.storage);
  await learner.visit("#blank");
  assert.deepEqual(await learner.messages(), ["-- from storage"]);
});

test("a bad link gets a message and destroys nothing", async () => {
  await learner.visit();
  await learner.edit("plain call", "my work");
  const sound = linkTo({ files: { "CMakeLists.txt": START } });
  const links = [
    [sound.slice(0, -6), /damaged/],
    ["#project=1.%%%", /damaged/],
    [sound.replace("=1.", "=2."), /format 2/],
    [`#project=1.${"A".repeat(200_000)}`, /too large/],
    [linkTo({ files: { "CMakeLists.txt": " ".repeat(50_000_000) } }), /too large/],
    [linkTo({ files: { "CMakeLists.txt": "", "../x": "" } }), /path/],
    [linkTo({ files: { "CMakeLists.txt": 1 } }), /no text/],
    [linkTo(null), /no CMakeLists.txt/],
    ["#lesson=none", /no lesson/],
  ];
  for (const [link, reason] of links) {
    await learner.visit(link);
    assert.match(await learner.text("#notice"), reason);
    assert.equal((await learner.messages())[0], "-- my work: the module");
  }
});

test("text from a link stays text", async () => {
  const markup = "</script><img src=x onerror=document.title=1><!--$&";
  const listfile = `${START}set([[${markup}]] 1)\nset(odd [[${markup}]])\nmessage(WARNING "\${odd}")`;
  await learner.visit(linkTo({ files: { "CMakeLists.txt": listfile, ["__proto__"]: "" }, lesson: markup, open: markup }));
  assert.deepEqual(await learner.messages(), [markup]);
  assert.equal(await page.locator("#files li").count(), 2);

  await page.locator("#dump").getByRole("button", { name: "odd" }).click();
  await shows("#why", markup);
  await page.click("#steps-tab");
  const stepper = page.frameLocator("iframe:not(.loading)");
  await stepper.locator("#slider").press("End");
  await stepper.locator("#scopes", { hasText: markup }).waitFor();
  assert.equal((await page.locator("img[src=x]").count()) + (await stepper.locator("img").count()), 0);
});

test("an endless loop, recursion or growth ends with a message, and the page goes on", async () => {
  await learner.visit("#blank");
  const runaways = [
    ["while(1)\nmessage(again)\nendwhile()", /timeout/],
    ["function(f)\nf()\nendfunction()\nf()", /CMakeLists.txt:4[^]*200/],
    ["set(CMAKE_MAXIMUM_RECURSION_DEPTH 1000000)\nfunction(f)\nf()\nendfunction()\nf()", /was stopped/],
    ["set(x 1)\nwhile(1)\nstring(APPEND x ${x})\nendwhile()", /limit|memory|timeout/],
  ];
  for (const [code, reason] of runaways) {
    await learner.write(START + code);
    assert.match(await learner.text("#messages .error"), reason);
  }

  // The next edit does not wait for a loop.
  await learner.type(`${START}while(1)\nendwhile()`);
  await learner.write(`${START}message(well)`);
  assert.deepEqual(await learner.messages(), ["well"]);
});

test("it works by keyboard", async () => {
  await learner.visit(FUNCTION_LESSON);
  async function tabTo(selector) {
    for (let presses = 0; presses < 60; presses++) {
      await page.keyboard.press("Tab");
      if (await page.evaluate((wanted) => document.activeElement.matches(wanted), selector)) return;
    }
    assert.fail(`Tab does not reach ${selector}`);
  }

  await tabTo(".choices button");
  await page.keyboard.press("Enter");
  await shows(".result", "Not quite");

  await tabTo(".cm-content");
  await page.keyboard.press("ControlOrMeta+End");
  await page.keyboard.type("set(mine 7");
  await page.keyboard.type(")");
  for (let step = 0; step < 4; step++) await page.keyboard.press("ArrowLeft");
  await page.keyboard.press("ControlOrMeta+i");
  await shows("#why", "mine = 7");

  await tabTo("#end-tab");
  await page.keyboard.press("ArrowRight");
  await page.waitForSelector("iframe:not(.loading)");
  await tabTo("iframe");
  await page.keyboard.press("ArrowRight");
  await shows(".step-line", "cmake_minimum_required");
});

test("it fits a phone, and follows or overrides the system's theme", async () => {
  await page.setViewportSize({ width: 340, height: 640 });
  await page.emulateMedia({ colorScheme: "dark" });
  await learner.visit("#lesson=10-a-find-module");
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 340);

  const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  const dark = await background();
  await page.click("#theme");
  await learner.visit();
  assert.notEqual(await background(), dark);
});
