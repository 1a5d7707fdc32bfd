// One call of the program, with its options and files.

/** @import { Listeners, Warning } from "./index.js" */
/** @import { CallFile, Listener } from "./program.js" */
/** @import { Engine } from "./engine.js" */
import { described, refusal, ThrongError } from "./errors.js";

/** The files that a recipe may name, by the field that names them. */
const ROLES = new Map([
  ["network.name", "Network"],
  ["network.table", "Users"],
  ["communities.name", "Communities"],
]);

/** @param {string} option */
const snakeCase = (option) => option.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);

/**
 * @param {unknown} value
 * @returns {value is Record<string, any>}
 */
export const isPlain = (value) => Object.prototype.toString.call(value) === "[object Object]";

/** @param {unknown} value */
const isBytes = (value) => ["[object Uint8Array]", "[object ArrayBuffer]"].includes(Object.prototype.toString.call(value));

/** @param {unknown} value */
export const isFile = (value) => typeof value === "string" || value instanceof Blob || value instanceof URL || isBytes(value);

/**
 * Keywords as JSON. On its own, JSON would turn NaN into null, and a Map into an empty object.
 * @param {Record<string, unknown>} keywords
 */
export function toJson(keywords) {
  return JSON.stringify(keywords, (key, value) => {
    if (typeof value === "bigint") return Number(value);
    if (value instanceof Map) return Object.fromEntries(value);
    if (value instanceof Set || ArrayBuffer.isView(value)) return Array.from(/** @type {Iterable<unknown>} */ (value));
    const isOdd = typeof value === "number" ? !Number.isFinite(value) : ["function", "symbol"].includes(typeof value);
    if (isOdd) throw refusal(key, `it cannot be ${described(value)}`);
    return value;
  });
}

/**
 * The options under the names that recipes use, without those that are undefined.
 * @param {unknown} options
 * @returns {Record<string, any>}
 */
export function toKeywords(options = {}) {
  if (!isPlain(options)) throw refusal("options", `they must be an object, not ${described(options)}`);
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  return Object.fromEntries(given.map(([option, value]) => [snakeCase(option), value]));
}

const isInNode = () => Boolean(/** @type {any} */ (globalThis).process?.versions?.node);

/** @param {string | URL} path */
async function readPath(path) {
  const shown = String(path).slice(0, 200);
  if (!isInNode()) throw new ThrongError("missing-file", `a browser cannot read the path ${shown}; give the file's content`);
  // The name is in a variable so that bundlers for the browser leave it alone.
  const name = "node:fs/promises";
  const { readFile } = await import(/* @vite-ignore */ /* webpackIgnore: true */ name);
  try {
    return /** @type {Uint8Array} */ (await readFile(path));
  } catch (/** @type {any} */ cause) {
    throw new ThrongError(cause.code === "ENOENT" ? "missing-file" : "unreadable-file", `cannot read ${shown}: ${cause.message}`);
  }
}

export class Call {
  /** @type {CallFile[]} */
  files = [];
  /** @type {string[]} */
  notes = [];
  /** @type {Warning[]} */
  warnings = [];
  /** Whether the ids of the caller's graph were strings, which they then stay. */
  hasTextIds = false;
  /**
   * The caller's own rows about their users, whose values are given back as they were.
   * @type {Record<string, unknown>[]}
   */
  ownUsers = [];
  /** @type {Listener} */
  onProgress;
  /** @type {NonNullable<Listeners["onWarning"]>} */
  #onWarning;
  /** @type {Set<string>} */
  #fixed = new Set();
  /**
   * The path of the recipe's file, beside which the files that it names are looked for.
   * @type {string | URL | undefined}
   */
  #recipePath;

  /** @param {unknown} options */
  constructor(options) {
    const { on_progress, on_warning, ...keywords } = toKeywords(options);
    for (const [option, listener] of Object.entries({ onProgress: on_progress, onWarning: on_warning })) {
      if (listener && typeof listener !== "function") throw refusal(option, "it must be a function");
    }
    this.onProgress = on_progress ?? (() => {});
    this.#onWarning = on_warning ?? (({ message }) => console.warn(`Throng: ${message}`));
    this.keywords = keywords;
  }

  /**
   * Says how to read a file that the package itself wrote, unless the caller has.
   * @param {Record<string, unknown>} settings
   */
  fix(settings) {
    for (const key of Object.keys(settings)) if (!(key in this.keywords)) this.#fixed.add(key);
    this.keywords = { ...settings, ...this.keywords };
  }

  /**
   * @param {string} role
   * @param {string} name What to call it if it has no name of its own.
   * @param {any} file Something that `isFile` accepts.
   */
  async addFile(role, name, file) {
    if (file instanceof Blob) {
      this.files.push([role, /** @type {File} */ (file).name || name, new Uint8Array(await file.arrayBuffer())]);
    } else if (isBytes(file)) {
      // A copy, since a data set may be made again after the caller has reused their bytes.
      this.files.push([role, name, new Uint8Array(new Uint8Array(file))]);
    } else if (typeof file === "string" && /[\r\n]/.test(file)) {
      this.addText(role, name, file);
    } else {
      const path = file instanceof URL ? decodeURIComponent(file.pathname) : file;
      this.files.push([role, path.split(/[/\\]/).pop(), await readPath(file)]);
      if (role === "Recipe") this.#recipePath = file;
    }
  }

  /**
   * @param {string} role
   * @param {string} name
   * @param {string} text
   */
  addText(role, name, text) {
    this.files.push([role, name, new TextEncoder().encode(text)]);
  }

  /**
   * The call's value. In Node, a file that only the recipe names is looked for as the command does.
   * @param {Engine} engine
   * @param {string} name
   * @returns {Promise<any>}
   */
  async make(engine, name) {
    try {
      return this.makeAtOnce(engine, name, false);
    } catch (error) {
      const role = error instanceof ThrongError && error.code === "missing-file" && ROLES.get(error.field);
      if (!role) throw error;
      const [recipe, { file }] = [this.#recipePath, error];
      const beside = recipe instanceof URL ? new URL(encodeURIComponent(file), recipe) : recipe?.replace(/[^/\\]*$/, () => file);
      const content = await readPath(beside ?? file)
        .catch(() => readPath(file))
        .catch(() => Promise.reject(error));
      this.files.push([role, file, content]);
      return this.make(engine, name);
    }
  }

  /**
   * @param {Engine} engine
   * @param {string} name
   * @param {boolean} isAboutLast Whether the call uses the data set that the program holds.
   */
  makeAtOnce(engine, name, isAboutLast) {
    const keywords = toJson(this.keywords);
    return this.take(engine.run((program) => program.call(name, keywords, this.files, isAboutLast, this.onProgress)));
  }

  /**
   * The value of an answer, whose notes are kept and whose warnings are told.
   * @param {string} answer
   */
  take(answer) {
    const { value, notes, warnings } = JSON.parse(answer);
    /** @type {Warning[]} */
    const told = [];
    for (const note of notes) {
      const message = `${note.file}${note.file && ": "}${note.message}`;
      this.notes.push(message);
      if (note.is_assumption && note.file) told.push({ code: "assumption", field: "", message });
    }
    /** @param {Warning} warning */
    const isOurs = ({ code, field }) => code === "no-effect" && this.#fixed.has(field.replace("network.", ""));
    for (const warning of [...told, ...warnings].filter((warning) => !isOurs(warning))) {
      this.warnings.push(warning);
      this.#onWarning(warning);
    }
    return value;
  }
}
