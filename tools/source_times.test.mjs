// Clones that share a target folder compile what differs between them, and nothing else.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";

const SCRIPT = fileURLToPath(new URL("source_times.mjs", import.meta.url));
const PRINTS_WORD = 'fn main() { print!(include_str!("../word.txt")) }';

/** A function that makes a clone whose program prints a word. All of them share a target folder. */
function clones(context) {
  const home = mkdtempSync(join(tmpdir(), "throng-"));
  context.after(() => rmSync(home, { recursive: true }));
  const target = join(home, "target");
  return (word, program = PRINTS_WORD) => {
    const cwd = mkdtempSync(join(home, "clone-"));
    mkdirSync(join(cwd, "src"));
    const files = { "Cargo.toml": '[package]\nname = "word"\nedition = "2024"', "src/main.rs": program, "word.txt": word };
    for (const [name, text] of Object.entries(files)) {
      writeFileSync(join(cwd, name), text);
      // Older than any build, so that cargo alone would take every one for its own.
      utimesSync(join(cwd, name), 1e9, 1e9);
    }
    const times = (action) => execFileSync(process.execPath, [SCRIPT, action, target], { cwd });
    const cargo = () => {
      const { stdout, stderr, status } = spawnSync("cargo", ["run", `--target-dir=${target}`], { cwd, encoding: "utf8" });
      assert.equal(status, 0, stderr);
      return { printed: stdout, isCompiled: stderr.includes("Compiling") };
    };
    const run = (work = cargo) => {
      times("restore");
      const result = work();
      times("save");
      return result;
    };
    return { cwd, times, cargo, run, edit: (text) => writeFileSync(join(cwd, "word.txt"), text) };
  };
}

test("only a clone with other content is compiled, even after a run that built nothing", (context) => {
  const clone = clones(context);
  assert.deepEqual(clone("one").run(), { printed: "one", isCompiled: true });
  assert.deepEqual(clone("one").run(), { printed: "one", isCompiled: false });
  clone("two").run(() => {});
  assert.equal(clone("two").run().printed, "two");
  assert.equal(clone("one").run().printed, "one");
});

test("a build between runs, in a run that was cut short, or after an edit in a run is not trusted", (context) => {
  const clone = clones(context);
  clone("one").run();
  for (const buildTwo of [
    (other) => (other.edit("two"), other.cargo()),
    (other) => (other.times("restore"), other.edit("two"), other.cargo()),
    (other) => other.run(() => (other.edit("two"), other.cargo())),
  ]) {
    assert.equal(buildTwo(clone("one")).printed, "two");
    assert.equal(clone("one").run().printed, "one");
  }
});

test("a program that knows its clone's path is compiled for each clone", (context) => {
  const clone = clones(context);
  for (let turn = 0; turn < 2; turn++) {
    const { cwd, run } = clone("", 'fn main() { print!(env!("CARGO_MANIFEST_DIR")) }');
    assert.ok(run().printed.endsWith(cwd.slice(-"clone-XXXXXX".length)));
  }
});
