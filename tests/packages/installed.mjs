// The package, from the project that `cargo xtask` installed it into.
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";

export const PROJECT = process.env.THRONG_PROJECT;
const entry = createRequire(join(PROJECT, "package.json")).resolve("throng-social");
export const PACKAGE = dirname(entry);
export const { generate, learn, fit, score, ThrongError } = await import(pathToFileURL(entry));

export const QUIET = { onWarning() {} };

/** The names of the files that differ between a Map of ours and the command's files. */
export function differing(ours, theirs) {
  const names = new Set([...ours.keys(), ...Object.keys(theirs)]);
  return [...names].filter((name) => !ours.has(name) || !theirs[name]?.equals(ours.get(name)));
}
