// A program that was written against a release of the package for JavaScript keeps compiling.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";

import { ROOT } from "../browser/support/site.mjs";
import { RELEASES } from "../releases/pins.mjs";
import { PACKAGE, PROJECT } from "./installed.mjs";

const pins = readdirSync(RELEASES).map((release) => join(RELEASES, release, "javascript-api.d.ts")).filter(existsSync);
const released = pins.map((pin) => readFileSync(pin, "utf8"));
const exported = (types, kinds) => [...types.matchAll(new RegExp(`^export (?:${kinds}) (\\w+)`, "gm"))].map((match) => match[1]);

/** What TypeScript says when today's package is used as if it had these types. */
function complaints(types) {
  // A later release may add codes, and a program that was written earlier does not know them.
  writeFileSync(join(PROJECT, "released.d.ts"), types.replace("readonly code: ErrorCode", "readonly code: string"));
  const names = exported(types, "type|interface");
  const options = names.filter((name) => /Options$|^Listeners$/.test(name));
  const source = `import * as today from "throng-social";
    import type * as released from "./released.js";
    export const all: typeof released = today;
    export const code: today.ErrorCode = null! as released.ErrorCode;
    export type Names = [${names.map((name) => `today.${name}`)}];
    type Declared<T> = keyof { [Key in keyof T as string extends Key ? never : Key]: 0 };
    ${options.map((name) => `export const of${name}: Declared<today.${name}> = null! as Declared<released.${name}>;`).join("\n")}`;
  writeFileSync(join(PROJECT, "earlier.ts"), source);
  const flags = ["--noEmit", "--strict", "--module", "nodenext", "--target", "es2022", "earlier.ts"];
  const { status, stdout } = spawnSync(join(ROOT, "node_modules/.bin/tsc"), flags, { cwd: PROJECT, encoding: "utf8" });
  return status === 0 ? "" : `failed: ${stdout}`;
}

test("every released function, type and option is still there", async () => {
  const module = await import(pathToFileURL(join(PACKAGE, "index.js")));
  for (const types of released) {
    assert.equal(complaints(types), "");
    for (const name of exported(types, "function|class")) assert.equal(typeof module[name], "function", name);
  }
});

test("a lost member and a lost option would be noticed", () => {
  const richer = released[0].replace("readonly links:", "readonly ties: Link[]; readonly links:").replace("exact?:", "precise?: boolean; exact?:");
  assert.match(complaints(richer), /'ties'[^]*"precise"/);
});
