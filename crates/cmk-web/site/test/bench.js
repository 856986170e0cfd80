// The site's size, and the time from an edit to its result in the page. Run tools/playground first.

import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";

import { readLessons } from "../build/lessons.js";
import { checkout, siteFolder, start } from "./support.js";

const EDITS = 21;

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

/** For each edit, notes in `times` how long the page takes to reach each state, with its layout. */
function watchEdits() {
  let began;
  window.times = { judging: [], ready: [] };
  addEventListener("beforeinput", () => (began = performance.now()), true);
  const note = () => {
    document.body.getBoundingClientRect();
    const { state } = document.body.dataset;
    window.times[state]?.push(performance.now() - began);
  };
  new MutationObserver(note).observe(document.body, { attributeFilter: ["data-state"] });
}

const sizes = readdirSync(siteFolder).map((name) => gzipSync(readFileSync(join(siteFolder, name))).length);
console.log(`The site is ${(sizes.reduce((a, b) => a + b) / 1e6).toFixed(2)} MB with gzip.\n`);

const site = await start();
const learner = await site.newLearner();
const rows = {};
for (const { name } of readLessons(checkout)) {
  await learner.visit(`#lesson=${name}`);
  await learner.page.evaluate(watchEdits);
  await learner.page.locator(".cm-content").focus();
  for (let edit = 0; edit < EDITS; edit++) {
    await learner.page.keyboard.type(" ");
    await learner.page.waitForFunction((count) => window.times.ready.length > count, edit);
  }
  const { judging, ready } = await learner.page.evaluate(() => window.times);
  rows[name] = { "result, ms": Math.round(median(judging)), "task judged, ms": Math.round(median(ready)) };
}
console.table(rows);
await site.stop();
