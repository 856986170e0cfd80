// Puts questions to the worker one at a time, and replaces a worker that is stuck or spent.

import type { Exchanges, Reply } from "./protocol.ts";

/** The engine ends a run after two seconds. This is for one that it fails to end. */
const LONGEST_WAIT_MS = 15_000;
/** How long an answer that nobody wants any more may hold up the next. */
const GRACE_MS = 200;

interface Job {
  question: string;
  settle: (reply: Reply) => void;
}

async function compile(): Promise<WebAssembly.Module> {
  try {
    const response = await fetch("engine.wasm");
    return await WebAssembly.compile(await response.arrayBuffer());
  } catch (cause) {
    const advice = "The page needs WebAssembly, and a web server: it does not work from a file.";
    throw new Error(`The engine could not be loaded. ${advice}`, { cause });
  }
}

export class Engine {
  readonly #module = compile();
  readonly #waiting = new Set<Job>();
  #worker?: Worker;
  #running?: Job;
  #watchdog?: number;

  /** Rejects with an error for people to read, or with the signal's reason. */
  async ask<Ask extends keyof Exchanges>(
    ask: Ask,
    question: Exchanges[Ask]["question"],
    signal?: AbortSignal,
  ): Promise<Exchanges[Ask]["answer"]> {
    const module = await this.#module;
    signal?.throwIfAborted();
    const reply = await new Promise<Reply>((settle) => {
      const job = { question: JSON.stringify({ ask, ...question }), settle };
      signal?.addEventListener("abort", () => this.#giveUp(job, module));
      this.#waiting.add(job);
      this.#startNext(module);
    });
    signal?.throwIfAborted();
    if (reply.failure !== undefined) throw new Error(reply.failure);
    return reply.answer as Exchanges[Ask]["answer"];
  }

  #giveUp(job: Job, module: WebAssembly.Module): void {
    if (this.#waiting.delete(job)) job.settle({});
    else if (job === this.#running) this.#stopAfter(GRACE_MS, module);
  }

  #stopAfter(milliseconds: number, module: WebAssembly.Module): void {
    const failure = "The run was stopped, because it took too long. Look for a loop that never ends.";
    clearTimeout(this.#watchdog);
    this.#watchdog = window.setTimeout(() => this.#finish({ failure, isSpent: true }, module), milliseconds);
  }

  #startNext(module: WebAssembly.Module): void {
    const [job] = this.#waiting;
    if (!job || this.#running) return;
    this.#waiting.delete(job);
    this.#running = job;
    this.#worker ??= this.#newWorker(module);
    this.#worker.postMessage(job.question);
    this.#stopAfter(LONGEST_WAIT_MS, module);
  }

  #newWorker(module: WebAssembly.Module): Worker {
    const worker = new Worker("worker.js");
    const failure = "The engine could not be started. Reload the page.";
    worker.onmessage = ({ data }: MessageEvent<Reply>) => this.#finish(data, module);
    worker.onerror = () => this.#finish({ failure, isSpent: true }, module);
    worker.postMessage(module);
    return worker;
  }

  #finish(reply: Reply, module: WebAssembly.Module): void {
    clearTimeout(this.#watchdog);
    if (reply.isSpent) {
      this.#worker?.terminate();
      this.#worker = undefined;
    }
    this.#running?.settle(reply);
    this.#running = undefined;
    this.#startNext(module);
  }
}
