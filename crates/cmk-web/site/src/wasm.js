// Calls the exports of `exports.rs`. The build uses this too, so it is plain JavaScript.

/**
 * @typedef {object} Exports
 * @property {WebAssembly.Memory} memory
 * @property {(length: number) => void} cmk_resize
 * @property {() => number} cmk_buffer
 * @property {() => number} cmk_answer
 */

/** `ask` takes and gives JSON.
 * @param {WebAssembly.Module} module
 * @returns {Promise<{ask: (question: string) => string, memory: WebAssembly.Memory}>} */
export async function instantiate(module) {
  const instance = await WebAssembly.instantiate(module, { page: { milliseconds_since_1970: Date.now } });
  const engine = /** @type {Exports} */ (instance.exports);
  /** @param {number} length @returns {Uint8Array} */
  const buffer = (length) => new Uint8Array(engine.memory.buffer, engine.cmk_buffer(), length);

  return {
    memory: engine.memory,
    ask(question) {
      const bytes = new TextEncoder().encode(question);
      engine.cmk_resize(bytes.length);
      buffer(bytes.length).set(bytes);
      return new TextDecoder().decode(buffer(engine.cmk_answer()));
    },
  };
}
