// Lets a fresh clone reuse a target folder: node tools/source_times.mjs restore|save TARGET.
//
// Cargo compiles a crate again when one of its files is newer than the last build. A clone's times
// say nothing about that build, so `restore` sets them by content: a file that is as it was in the
// last run gets the time that it had then, and any other gets the present. `save` ends the run.
// Both work on the current folder.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";

const NOT_SOURCES = new Set([".git", "dist", "node_modules", "out", "target"]);
/** Cargo does not notice when these paths change, although a program may have them compiled in. */
const PATH_VARIABLES = /CARGO_(MANIFEST_|BIN_EXE_|TARGET_TMPDIR)/;

const [action, folder] = process.argv.slice(2);
if (!["restore", "save"].includes(action) || !folder) throw new Error("usage: source_times.mjs restore|save TARGET");
const target = resolve(folder);
const [finished, running] = ["source-times.json", "source-times.running.json"].map((name) => join(target, name));

function* filesIn(parent, isSkipped = () => false) {
  for (const entry of readdirSync(parent, { withFileTypes: true })) {
    const path = join(parent, entry.name);
    if (entry.isFile()) yield path;
    else if (entry.isDirectory() && !isSkipped(path)) yield* filesIn(path, isSkipped);
  }
}

function digestOf(path) {
  const content = readFileSync(path);
  const places = PATH_VARIABLES.test(content) ? `${process.cwd()} ${target}` : "";
  return createHash("sha256").update(content).update(places).digest("hex");
}

/** The last run's files, unless it was cut short or something else has built in the folder since. */
function lastRun() {
  if (!existsSync(finished)) return {};
  const ended = statSync(finished).mtimeMs;
  for (const path of filesIn(target)) if (statSync(path).mtimeMs > ended) return {};
  return JSON.parse(readFileSync(finished));
}

function restore() {
  const [before, files] = [lastRun(), {}];
  // Rounded up, since a build may have ended within this millisecond.
  const now = Date.now() + 1;
  rmSync(finished, { force: true });
  for (const path of filesIn(".", (path) => NOT_SOURCES.has(path) || resolve(path) === target)) {
    const digest = digestOf(path);
    const time = before[path]?.digest === digest ? before[path].time : now;
    utimesSync(path, new Date(time), new Date(time));
    files[path] = { digest, time };
  }
  mkdirSync(target, { recursive: true });
  writeFileSync(running, JSON.stringify(files));
}

/** A file that was edited during the run is forgotten, since either content may have been built. */
function save() {
  const isUntouched = ([path, { time }]) => existsSync(path) && Math.round(statSync(path).mtimeMs) === time;
  const files = Object.entries(JSON.parse(readFileSync(running))).filter(isUntouched);
  writeFileSync(running, JSON.stringify(Object.fromEntries(files)));
  renameSync(running, finished);
}

({ restore, save })[action]();
