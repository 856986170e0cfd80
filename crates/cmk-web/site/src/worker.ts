// Runs the engine, away from the page. The first message brings the module, and each later one a question.

import type { Reply } from "./protocol.ts";
import { instantiate } from "./wasm.js";

const MOST_MEMORY_KEPT = 256 << 20;

let starting: ReturnType<typeof instantiate>;

async function reply(question: string): Promise<Reply> {
  try {
    const { ask, memory } = await starting;
    return { ...JSON.parse(ask(question)), isSpent: memory.buffer.byteLength > MOST_MEMORY_KEPT };
  } catch {
    const failure =
      "The run was stopped: it needs more memory or deeper calls than a page can give. " +
      "Look for a loop or a recursion that never ends.";
    return { failure, isSpent: true };
  }
}

addEventListener("message", async ({ data }: MessageEvent<WebAssembly.Module | string>) => {
  if (typeof data === "string") postMessage(await reply(data));
  else starting = instantiate(data);
});
