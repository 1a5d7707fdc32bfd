// What `generate` returns. The program holds only the last data set, and an earlier one is made
// again from its recipe when it is asked for something new. So nothing has to be freed.

/** @import { Dataset, Row } from "./index.js" */
/** @import { Column, Program } from "./program.js" */
/** @import { Call } from "./call.js" */
/** @import { Engine } from "./engine.js" */
import { toJson, toKeywords } from "./call.js";

/**
 * For each data set, a function that makes it the one which the program holds, and one that says
 * whether the caller has sorted its users.
 * @type {WeakMap<object, { restore: () => void, isReordered: () => boolean }>}
 */
export const internals = new WeakMap();

/**
 * @param {Column} column
 * @returns {unknown[]}
 */
function valuesOf(column) {
  if (column[1] === "text") return JSON.parse(column[2]).map((/** @type {string | null} */ text) => text || null);
  if (column[1] === "category") {
    const names = JSON.parse(column[3]);
    return Array.from(column[2], (code) => names[code] ?? null);
  }
  /** @type {(number: number) => unknown} */
  const convert = {
    number: Number,
    boolean: Boolean,
    date: (/** @type {number} */ time) => new Date(time).toISOString().slice(0, -14),
    time: (/** @type {number} */ time) => `${new Date(time).toISOString().slice(0, -5)}Z`,
  }[column[1]];
  const [numbers, values] = [column[2], new Array(column[2].length)];
  for (let at = 0; at < numbers.length; at++) values[at] = Number.isNaN(numbers[at]) ? null : convert(numbers[at]);
  return values;
}

/**
 * @param {Column[]} columns
 * @param {boolean} hasTextIds
 */
function rowsOf(columns, hasTextIds) {
  // Copies of one object are quick to fill, and a column called __proto__ is then like any other.
  /** @type {Row} */
  const empty = Object.fromEntries(columns.map(([name]) => [name, null]));
  /** @type {Row[]} */
  const rows = [];
  for (const column of columns) {
    const [name, values] = [column[0], valuesOf(column)];
    const isText = hasTextIds && column[4];
    while (rows.length < values.length) rows.push({ ...empty });
    for (let at = 0; at < values.length; at++) rows[at][name] = isText ? String(values[at]) : values[at];
  }
  return rows;
}

/**
 * A file has only text, from which the reader guesses the types. The caller's own values are exact.
 * @param {Row[]} users
 * @param {Call} call
 * @param {{ reading: { joined_on: string | null }, loaded_columns: Record<string, string> }} summary
 */
function restoreOwnValues(users, { ownUsers }, { reading, loaded_columns }) {
  const byId = new Map(ownUsers.map((row) => [String(row[reading.joined_on ?? "id"]), row]));
  for (const user of users) {
    const own = byId.get(String(user.id)) ?? {};
    for (const [column, key] of Object.entries(loaded_columns)) user[column] = Object.hasOwn(own, key) ? (own[key] ?? null) : user[column];
  }
}

/** @param {Uint8Array[]} pieces */
function joined(pieces) {
  const whole = new Uint8Array(pieces.reduce((size, piece) => size + piece.length, 0));
  pieces.reduce((at, piece) => (whole.set(piece, at), at + piece.length), 0);
  return whole;
}

/**
 * @param {Engine} engine
 * @param {Call} call
 * @param {object} recipe
 * @returns {Dataset}
 */
export function makeDataset(engine, call, recipe) {
  const [json, token] = [JSON.stringify(recipe), {}];
  const generate = () => {
    engine.makeRoom();
    const answer = engine.run((program) => program.generate(json, call.files, call.onProgress));
    engine.holder = token;
    return answer;
  };
  const restore = () => void (engine.holder === token || generate());
  /** @type {<T>(work: (program: Program) => T) => T} */
  const ask = (work) => (restore(), engine.run(work));

  const summary = call.take(generate());
  /** @type {Map<string, any[]>} */
  const made = new Map();
  /** @param {string} name */
  const table = (name) => {
    if (!made.has(name)) {
      const rows = rowsOf(ask((program) => program.table(String(name))), call.hasTextIds);
      if (name === "users" && call.ownUsers.length > 0) restoreOwnValues(rows, call, summary);
      if (name === "users") firstOrder = [...rows];
      made.set(name, rows);
    }
    return /** @type {any[]} */ (made.get(name));
  };
  /** @type {Row[]} */
  let firstOrder = [];
  const isReordered = () => firstOrder.some((user, at) => user !== table("users")[at]);
  /** @type {object | undefined} */
  let report;

  /** @type {Dataset} */
  const data = {
    get users() {
      return table("users");
    },
    get links() {
      return table("links");
    },
    get report() {
      return (report ??= JSON.parse(ask((program) => program.report())));
    },
    tables: summary.tables,
    recipe,
    notes: call.notes,
    warnings: call.warnings,
    table,
    files(format = "csv", options = {}) {
      const keywords = toJson({ ...toKeywords(options), format });
      /** @type {Map<string, Uint8Array[]>} */
      const pieces = new Map();
      /** @type {string[]} */
      const names = call.take(ask((program) => program.write(keywords, (name, piece) => pieces.get(name)?.push(piece) ?? pieces.set(name, [piece]))));
      return new Map(names.map((name) => [name, joined(pieces.get(name)?.splice(0) ?? [])]));
    },
  };
  internals.set(data, { restore, isReordered });
  return data;
}
