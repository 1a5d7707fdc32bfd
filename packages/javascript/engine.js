// Loads the WebAssembly, and starts it afresh when it has failed or grown large.

/** @import { Program } from "./program.js" */
import { ThrongError } from "./errors.js";

/** The memory of WebAssembly never shrinks, so beyond this it is given back before the next data set. */
const MOST_IDLE_BYTES = 200e6;

/** @type {Promise<Engine> | undefined} */
let loading;

/** The program is part of a module, so that no bundler or server has to know about a .wasm file. */
async function load() {
  const { bind, packed } = await import("./program.js");
  const text = atob(packed);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  const unpacked = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new Engine(bind, await WebAssembly.compile(await new Response(unpacked).arrayBuffer()));
}

export function engine() {
  loading ??= load().catch((error) => {
    loading = undefined;
    throw error;
  });
  return loading;
}

export class Engine {
  /**
   * Stands for the data set that the program holds.
   * @type {object | undefined}
   */
  holder;
  /** @type {{ program: Program, memory: WebAssembly.Memory } | undefined} */
  #running;
  #bind;
  #module;

  /**
   * @param {() => Program} bind
   * @param {WebAssembly.Module} module
   */
  constructor(bind, module) {
    this.#bind = bind;
    this.#module = module;
  }

  /** Forgets the data set that the program holds. */
  makeRoom() {
    this.holder = undefined;
    if (this.#running && this.#running.memory.buffer.byteLength > MOST_IDLE_BYTES) this.#running = undefined;
  }

  /**
   * @template T
   * @param {(program: Program) => T} work
   */
  run(work) {
    if (!this.#running) {
      const program = this.#bind();
      this.#running = { program, memory: program.initSync({ module: this.#module }).memory };
    }
    try {
      return work(this.#running.program);
    } catch (thrown) {
      if (typeof thrown === "string") {
        const { code, message, ...details } = JSON.parse(thrown);
        throw new ThrongError(code, message, details);
      }
      this.#running = this.holder = undefined;
      const error = new ThrongError("crashed", `the work stopped, most likely for want of memory (${thrown})`);
      throw Object.assign(error, { cause: thrown });
    }
  }
}
