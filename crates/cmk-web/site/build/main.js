// Makes the static site: `node build/main.js ENGINE.wasm FOLDER`. tools/playground calls it.

import { createHash } from "node:crypto";
import { copyFileSync, mkdirSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";

import { instantiate } from "../src/wasm.js";
import { readLessons } from "./lessons.js";

const site = dirname(dirname(fileURLToPath(import.meta.url)));
const checkout = resolve(site, "../../..");
const [engine, folder] = process.argv.slice(2);
if (!engine || !folder) throw new Error("usage: node build/main.js ENGINE.wasm FOLDER");

/** The packages from npm whose code is in the site. @type {Set<string>} */
const bundledPackages = new Set();

/** @param {string} entry @param {Record<string, unknown>} constants @returns {string} */
function bundle(entry, constants = {}) {
  const define = Object.fromEntries(Object.entries(constants).map(([name, it]) => [name, JSON.stringify(it)]));
  const { outputFiles, metafile } = buildSync({
    absWorkingDir: site,
    entryPoints: [`src/${entry}`],
    bundle: true,
    minify: true,
    metafile: true,
    write: false,
    define,
  });
  for (const input of Object.keys(metafile.inputs)) {
    const name = /^node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(input)?.[1];
    if (name) bundledPackages.add(name);
  }
  return outputFiles.map((file) => file.text).join("");
}

/** @param {string} name @returns {string} */
function licenseOf(name) {
  const root = join(site, "node_modules", name);
  const file = readdirSync(root).find((it) => /^licen[cs]e/i.test(it));
  if (!file) throw new Error(`${name} has no license file`);
  return `${name}\n\n${readFileSync(join(root, file), "utf8")}\n`;
}

/** The script in each page of steps that the engine makes. @param {string} file @returns {Promise<string>} */
async function stepperScript(file) {
  const { ask } = await instantiate(await WebAssembly.compile(readFileSync(file)));
  const reply = JSON.parse(ask(JSON.stringify({ ask: "steps", files: { "CMakeLists.txt": "" } })));
  const script = /<script>([^]*?)<\/script>/.exec(reply.answer)?.[1];
  if (!script) throw new Error(`the engine made no page of steps: ${reply.failure}`);
  return script;
}

/** How a content security policy allows an inline script. @param {string} script @returns {string} */
const allowance = (script) => `'sha256-${createHash("sha256").update(script).digest("base64")}'`;

const frameScript = bundle("frame/frame.ts");
const FRAME_ADDITIONS = `<style>${bundle("frame/frame.css")}</style><script>${frameScript}</script>`;
// The stepper's frame inherits the page's policy.
const allowances = [await stepperScript(engine), frameScript].map(allowance).join(" ");

const files = {
  "index.html": readFileSync(join(site, "src/index.html"), "utf8").replace("INLINE_SCRIPTS", allowances),
  "main.js": bundle("main.ts", { LESSONS: readLessons(checkout), FRAME_ADDITIONS }),
  "worker.js": bundle("worker.ts"),
  "style.css": bundle("style.css"),
  "licenses.txt": [...bundledPackages].sort().map(licenseOf).join("\n"),
};
mkdirSync(folder, { recursive: true });
for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
copyFileSync(engine, join(folder, "engine.wasm"));
console.log(`Wrote ${folder}. To serve it: python3 -m http.server --bind localhost --directory ${folder}`);
