// Turns a caller's recipes, rows, links and labels into a call's keywords and files.

/** @import { Call } from "./call.js" */
import { isFile, isPlain, toJson } from "./call.js";
import { described, refusal } from "./errors.js";

/** @param {unknown} value */
const isBlank = (value) => value === null || value === undefined || Number.isNaN(value);

/**
 * @param {unknown} value
 * @returns {string}
 */
function asText(value) {
  if (isBlank(value)) return "";
  if (value instanceof Date) return value.toJSON()?.replace(/(T00:00:00)?\.\d+Z$/, "") ?? "";
  if (Array.isArray(value) || value instanceof Set) return Array.from(value, asText).join("|");
  return isPlain(value) ? toJson(value) : String(value);
}

/** @param {unknown} value */
function asCell(value) {
  const text = asText(value);
  return typeof value === "number" || text === "" ? text : `"${text.replaceAll('"', '""')}"`;
}

/**
 * @param {unknown} rows
 * @param {string} option
 */
function toCsv(rows, option) {
  if (!Array.isArray(rows)) throw refusal(option, `it must be an array of rows or a file, not ${described(rows)}`);
  const odd = rows.findIndex((row) => !isPlain(row));
  if (odd >= 0) throw refusal(option, `the row at position ${odd} must be an object, not ${described(rows[odd])}`);
  const columns = [...new Set(rows.flatMap(Object.keys))];
  if (columns.length === 0) throw refusal(option, rows.length === 0 ? "it has no rows" : "its rows have no columns");
  const lines = [columns, ...rows.map((row) => columns.map((column) => (Object.hasOwn(row, column) ? row[column] : null)))];
  return lines.map((cells) => `${cells.map(asCell).join(",")}\n`).join("");
}

/**
 * @param {Call} call
 * @param {string} role
 * @param {string} option
 * @param {unknown} table
 */
export async function addTable(call, role, option, table) {
  if (isFile(table)) await call.addFile(role, option, table);
  else call.addText(role, `${option}.csv`, toCsv(table, option));
}

/**
 * A plain word is a preset's name.
 * @param {Call} call
 * @param {string} keyword
 * @param {unknown} recipe
 */
export async function addRecipe(call, keyword, recipe) {
  delete call.keywords[keyword];
  if (isPlain(recipe) && "users" in recipe) throw refusal(keyword, 'it has no key "users"; options come second, as in generate("town", { users: 50 })');
  if (isPlain(recipe) || (typeof recipe === "string" && /^[\w-]+$/.test(recipe))) call.keywords[keyword] = recipe;
  else if (isFile(recipe)) await call.addFile("Recipe", "recipe", recipe);
  else if (!isBlank(recipe)) throw refusal(keyword, `it must be a preset's name, a recipe or a file, not ${described(recipe)}`);
}

/**
 * In files, 1 and "1" would be the same user.
 * @param {Call} call
 * @param {unknown[]} ids
 */
function checkIds(call, ids) {
  const examples = [...new Map(ids.map((id) => [typeof id, id])).values()];
  if (examples.length > 1) {
    const [first, second] = examples.map((id) => (typeof id === "string" ? JSON.stringify(id) : described(id)));
    throw refusal("graph", `the ids are of mixed types, such as ${first} and ${second}; give all one type`);
  }
  call.hasTextIds = typeof examples[0] === "string";
}

/**
 * @param {Call} call
 * @param {unknown[]} links
 */
function addLinks(call, links) {
  /** @type {any[]} */
  const rows = links.map((link, at) => {
    // After drawing a graph, D3 has whole nodes as the ends of its links.
    if (isPlain(link) && isPlain(link.source)) return { ...link, source: link.source.id, target: link.target?.id };
    if (!Array.isArray(link)) return link;
    if (link.length < 2 || link.length > 3) throw refusal("graph", `the link at position ${at} must have two ids, and perhaps a weight`);
    return Object.fromEntries(link.map((value, place) => [["source", "target", "weight"][place], value]));
  });
  const text = toCsv(rows, "graph");
  const keys = Object.keys(rows[0]);
  const likely = [[call.keywords.source, call.keywords.target], ["source", "target"], ["from", "to"], keys];
  // In any other rows, the reader finds the ends or asks.
  const ends = likely.find((pair) => pair.length === 2 && pair.every((key) => keys.includes(key))) ?? [];
  const odd = rows.findIndex((row) => ends.some((end) => asText(row[end]) === "" || typeof row[end] === "object"));
  if (odd >= 0) throw refusal("graph", `the link at position ${odd} lacks an id for one of its ends`);
  checkIds(call, rows.flatMap((row) => ends.map((end) => row[end])));
  call.fix({ separator: "comma", header: "yes", decimal: "point", missing: "no", encoding: "utf-8" });
  call.addText("Network", "graph.csv", text);
}

/**
 * Moves the options that are graphs or tables from a call's keywords to its files.
 * @param {Call} call
 */
export async function addGraph(call) {
  const { graph, users, communities, attributes, ...others } = call.keywords;
  call.keywords = others;
  if (isFile(graph)) await call.addFile("Network", "graph", graph);
  else if (Array.isArray(graph)) addLinks(call, graph);
  else if (isPlain(graph)) {
    // A graph of graphology gives its plain data in this way.
    const whole = graph.toJSON?.() ?? graph;
    if (whole.multigraph || whole.options?.multi) throw refusal("graph", "it is a multigraph, and two users can have only one link");
    const nodes = Array.isArray(whole.nodes) ? whole.nodes : [];
    checkIds(call, nodes.map((/** @type {any} */ node) => (isPlain(node) ? (node.id ?? node.key) : node)));
    call.ownUsers = nodes.filter(isPlain).map((/** @type {any} */ node) => ({ id: node.key, ...node, ...node.attributes }));
    call.addText("Network", "graph.json", JSON.stringify(whole));
  } else if (!isBlank(graph)) throw refusal("graph", `it must be a list of links, an object with nodes and links, or a file, not ${described(graph)}`);

  const tables = { users: [users, "Users"], communities: [communities, "Communities"], attributes: [attributes, "Attributes"] };
  for (const [option, [value, role]] of Object.entries(tables)) {
    if (typeof value === "string" && /^\d+$/.test(value)) throw refusal(option, `it must be a number, not the text "${value}"`);
    if (typeof value === "number" || typeof value === "bigint") call.keywords[option] = value;
    else if (value !== undefined && value !== null) await addTable(call, role, option, value);
  }
  if (Array.isArray(users)) call.ownUsers = users.map((row) => ({ ...row }));
  if (Array.isArray(users) && "id" in users[0]) call.fix({ join: "id" });
}

/**
 * One side of a score, as a list of labels or as pairs of id and label.
 * @param {any} given
 * @param {string} option
 */
export function toPartition(given, option) {
  /** @param {unknown} label */
  const plain = (label) => {
    if (isPlain(label)) throw refusal(option, "it has whole rows; give each one's community");
    return isBlank(label) ? null : label;
  };
  /** @param {unknown} value */
  const isGroup = (value) => Array.isArray(value) || value instanceof Set;
  if (given instanceof Map || isPlain(given)) {
    const entries = given instanceof Map ? [...given] : Object.entries(given);
    return { pairs: entries.flatMap(([id, labels]) => (isGroup(labels) ? [...labels] : [labels]).map((label) => [String(id), plain(label)])) };
  }
  if (!Array.isArray(given) && !ArrayBuffer.isView(given)) throw refusal(option, `it must say who is in which community, and not be ${described(given)}`);
  const items = Array.from(/** @type {any[]} */ (given));
  // No user is in two communities of two, so a second part that repeats is a label.
  const arePairs = items.every((item) => Array.isArray(item) && item.length === 2) && new Set(items.map((item) => item[1])).size < items.length;
  if (arePairs) return { pairs: items.map(([id, label]) => [String(id), plain(label)]) };
  if (items.length === 0 || !items.every(isGroup)) return { labels: items.map(plain) };
  return { pairs: items.flatMap((group, label) => Array.from(group, (id) => [String(id), label])) };
}
