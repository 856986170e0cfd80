// Serves target/playground on the loopback address, and drives it in the machine's Chromium.

import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { basename, delimiter, extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

export const checkout = fileURLToPath(new URL("../../../..", import.meta.url));
export const siteFolder = join(checkout, "target/playground");

const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".wasm": "application/wasm" };

function browserProgram() {
  const names = ["chromium", "chromium-browser", "google-chrome"];
  const places = process.env.PATH.split(delimiter).flatMap((folder) => names.map((name) => join(folder, name)));
  return process.env.CHROMIUM ?? places.find(existsSync) ?? assert.fail("install Chromium, or name it in CHROMIUM");
}

async function serve() {
  const server = createServer((request, response) => {
    const file = join(siteFolder, request.url.endsWith("/") ? "index.html" : basename(request.url));
    if (!existsSync(file)) return response.writeHead(404).end();
    response.writeHead(200, { "content-type": TYPES[extname(file)] ?? "text/plain" }).end(readFileSync(file));
  });
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  return server;
}

/** One tab, with what a learner does in it. */
class Learner {
  constructor(page, address) {
    this.page = page;
    this.address = address;
    /** Uncaught errors, refusals by the security policy, and requests to other sites. */
    this.faults = [];
    page.on("pageerror", (error) => this.faults.push(error.message));
    page.on("console", (entry) => entry.type() === "error" && this.faults.push(entry.text()));
    page.on("request", (request) => request.url().includes(address) || this.faults.push(request.url()));
  }

  /** Loads the page anew. */
  async visit(fragment = "") {
    await this.page.goto("about:blank");
    await this.page.goto(this.address + fragment);
    await this.ready();
  }

  ready() {
    return this.page.waitForSelector("body[data-state=ready]");
  }

  text(selector) {
    return this.page.locator(selector).innerText();
  }

  messages() {
    return this.page.locator("#messages .content").allInnerTexts();
  }

  press(name) {
    return this.page.getByRole("button", { name, exact: true }).click();
  }

  open(path) {
    return this.page.locator("#files button", { has: this.page.getByText(path, { exact: true }) }).click();
  }

  async editorText() {
    return (await this.page.locator(".cm-line").allTextContents()).join("\n");
  }

  /** Replaces the open file's text, and does not wait for the run. */
  async type(text) {
    await this.page.locator(".cm-content").focus();
    await this.page.keyboard.press("ControlOrMeta+a");
    await this.page.keyboard.insertText(text);
  }

  async write(text) {
    await this.type(text);
    await this.ready();
  }

  async edit(from, to) {
    await this.write((await this.editorText()).replace(from, () => to));
  }

  /** Presses a button that asks for a path, and answers. */
  async givePath(action, path) {
    await this.press(action);
    await this.page.locator("#dialog-line").fill(path);
    await this.page.keyboard.press("Enter");
  }

  /** Makes the changes of an `exercise.toml`. */
  async apply(changes) {
    for (const { file, from, to } of changes) {
      if (from === undefined) await this.givePath("Add", file);
      else await this.open(file);
      await this.edit(from ?? "", to ?? "");
    }
  }
}

export async function start() {
  assert.ok(existsSync(siteFolder), "run tools/playground first");
  const server = await serve();
  const browser = await chromium.launch({
    executablePath: browserProgram(),
    args: ["--disable-gpu", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
  });
  // Not the root, as on a site that holds other things too.
  const address = `http://127.0.0.1:${server.address().port}/playground/`;

  return {
    /** Someone who has never been here. */
    async newLearner(options = {}) {
      const context = await browser.newContext({ viewport: { width: 1440, height: 900 }, ...options });
      return new Learner(await context.newPage(), address);
    },
    async stop() {
      await browser.close();
      server.close();
    },
  };
}
