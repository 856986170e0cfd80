// Each lesson, in the browser, against the command line and against real CMake.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { after, before, test } from "node:test";
import { unzipSync } from "fflate";

import { readLessons } from "../build/lessons.js";
import { checkout, start } from "./support.js";

const COMMAND_LINE = join(checkout, "target/debug/cmk-eval");
const CMAKE = join(checkout, "target/test-deps/cmake/data/bin/cmake");

let site, scratch;
before(async () => {
  site = await start();
  scratch = realpathSync(mkdtempSync(join(tmpdir(), "playground-")));
});
after(async () => {
  await site.stop();
  rmSync(scratch, { recursive: true });
});

function run(program, ...words) {
  const done = spawnSync(program, words, { encoding: "utf8", cwd: scratch, env: { PATH: process.env.PATH } });
  assert.ifError(done.error);
  return done;
}

const statusLines = (text) => text.split("\n").filter((line) => line.startsWith("-- ")).map((line) => line.trimEnd());

/** A report, with the same names for its two folders wherever it ran. */
function portable(report) {
  const text = JSON.stringify(report).replaceAll(report.build_dir, "<build>").replaceAll(report.source_dir, "<source>");
  return JSON.parse(text);
}

/** Keeps the engine's first report as `firstReport`. */
function listenToWorker() {
  window.Worker = class extends Worker {
    constructor(script) {
      super(script);
      this.addEventListener("message", ({ data }) => (window.firstReport ??= data.answer?.report));
    }
  };
}

/** Downloads the project. CMake must print the same lines for it, and end alike. */
async function assertSameUnderCMake(learner, name) {
  const [download] = await Promise.all([learner.page.waitForEvent("download"), learner.press("Download")]);
  const folder = mkdtempSync(join(scratch, "download-"));
  for (const [path, bytes] of Object.entries(unzipSync(readFileSync(await download.path())))) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), bytes);
  }
  const { stdout, status } = run(CMAKE, "-S", join(folder, name), "-B", join(folder, "build"));
  const isOfProject = (line) => !/^-- (Configuring|Generating|Build files)/.test(line);
  const expected = statusLines(stdout.replaceAll(join(folder, name), "/project")).filter(isOfProject);

  assert.deepEqual(statusLines((await learner.messages()).join("\n")), expected);
  assert.equal(await learner.text("#status"), status === 0 ? "No errors" : "The run failed");
}

for (const lesson of readLessons(checkout)) {
  test(lesson.name, async () => {
    const learner = await site.newLearner();
    const { page } = learner;
    await page.addInitScript(listenToWorker);
    await learner.visit(`#lesson=${lesson.name}`);

    const folder = join(checkout, "testdata/lessons", lesson.name);
    const { stdout, stderr } = run(COMMAND_LINE, folder, "--cmake-root", "none", "--format", "json");
    assert.deepEqual(await learner.messages(), statusLines(stderr));
    assert.deepEqual(portable(await page.evaluate(() => window.firstReport)), portable(JSON.parse(stdout)));
    await assertSameUnderCMake(learner, lesson.name);
    assert.match(await learner.text("#progress"), /^Task: /);

    // The choice that is called right is what the change really prints, here and under CMake.
    await page.locator(".choices button").last().click();
    const right = await learner.text(".choices .right");
    await learner.apply(lesson.prediction.change);
    const hasFailed = (await page.locator("#messages .error").count()) > 0;
    assert.ok((hasFailed ? ["The run ends in an error."] : await learner.messages()).includes(right), right);
    await assertSameUnderCMake(learner, lesson.name);

    await learner.press("Reset");
    await page.click("#dialog-action");
    await learner.apply(lesson.task.solution);
    assert.equal(await learner.text("#progress"), "✓ Task solved", await learner.text(".goals"));
    await assertSameUnderCMake(learner, lesson.name);

    assert.deepEqual(learner.faults, []);
    await page.context().close();
  });
}
