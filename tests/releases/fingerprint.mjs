// The digest of a file as far as a release knew it: columns and keys that came later are left out.
import { createHash } from "node:crypto";
import { basename } from "node:path";

const NEWLINE = 10;
/** The declarations of an XML file's columns end well before this. */
const HEAD_BYTES = 1 << 16;
/** These say who wrote a file, and change with each release. */
const SIGNATURES = { "recipe.json": "version", "report.json": "release" };

function* linesOf(bytes) {
  for (let start = 0, end; start < bytes.length; start = end) {
    end = bytes.indexOf(NEWLINE, start) + 1 || bytes.length;
    yield bytes.toString("utf8", start, end);
  }
}

/** Each cell of a row as it is written, quotes included. */
function cellsOf(line, separator) {
  const cell = new RegExp(`(?:^|${separator})("(?:[^"]|"")*"|[^${separator}\n]*)`, "g");
  return [...line.matchAll(cell)].map((match) => match[1]);
}

function table(bytes) {
  const [header = ""] = linesOf(bytes);
  const separator = /[,;\t]/.exec(header)?.[0] ?? ",";
  const fields = cellsOf(header, separator);
  function* only(known) {
    for (const line of linesOf(bytes)) {
      const cells = cellsOf(line, separator).filter((_, column) => known.has(fields[column]));
      yield `${cells.join(separator)}\n`;
    }
  }
  return { fields, whole: bytes, only };
}

/** GraphML and GEXF, in which a line declares each column and its values refer to it by id. */
function graph(bytes) {
  const declaration = /^<(?:key|attribute) id="([^"]*)"(?: for="\w+")? (?:attr\.name|title)="([^"]*)"/;
  const value = /<data key="([^"]*)">[^<]*<\/data>|<attvalue for="([^"]*)"[^>]*>/g;
  const declared = [...linesOf(bytes.subarray(0, HEAD_BYTES))].flatMap((line) => {
    const [, id, name] = declaration.exec(line) ?? [];
    return id ? [{ id, name }] : [];
  });
  function* only(known) {
    const added = new Set(declared.filter(({ name }) => !known.has(name)).map(({ id }) => id));
    for (const line of linesOf(bytes)) {
      if (added.has(declaration.exec(line)?.[1])) continue;
      yield line
        .replace(value, (text, key, attribute) => (added.has(key ?? attribute) ? "" : text))
        .replace("><attvalues></attvalues></edge>", "/>");
    }
  }
  return { fields: declared.map(({ name }) => name), whole: bytes, only };
}

function json(bytes, signature) {
  const root = JSON.parse(bytes);
  delete root[signature];
  const pruned = (value, path, keep) => {
    if (Array.isArray(value)) return value.map((item) => pruned(item, `${path}[]`, keep));
    if (value === null || typeof value !== "object") return value;
    const entries = Object.entries(value).filter(([key]) => keep(`${path}.${key}`));
    return Object.fromEntries(entries.map(([key, item]) => [key, pruned(item, `${path}.${key}`, keep)]));
  };
  const paths = new Set();
  const whole = JSON.stringify(pruned(root, "", (path) => paths.add(path)));
  const only = (known) => [JSON.stringify(pruned(root, "", (path) => known.has(path)))];
  return { fields: [...paths], whole, only };
}

function parse(name, bytes) {
  if (name.endsWith(".json")) return json(bytes, SIGNATURES[basename(name)]);
  if (/\.(graphml|gexf)$/.test(name)) return graph(bytes);
  // MEDICI's tables are another program's format, and so cannot grow.
  if (name.endsWith(".csv") && !/_out\w*\.csv$/.test(name)) return table(bytes);
  return { fields: [], whole: bytes };
}

/** A file's columns, or the paths of its keys. */
export const fieldsOf = (name, bytes) => parse(name, bytes).fields;

/** The SHA-256 of a file without the fields that are not among `known`. */
export function digestOf(name, bytes, known) {
  const { fields, whole, only } = parse(name, bytes);
  const pieces = fields.every((field) => known.includes(field)) ? [whole] : only(new Set(known));
  const hash = createHash("sha256");
  for (const piece of pieces) hash.update(piece);
  return hash.digest("hex");
}
