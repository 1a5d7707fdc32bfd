// The command still writes what each release wrote.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { test } from "node:test";

import { departures, exportOf, LARGE_PRESETS, pins, written } from "./pins.mjs";

/** Each layout with its files, from one run of the command each. */
function* fromCommand(name, layouts) {
  for (const layout of layouts) yield [layout, written(process.env.THRONG, name, layout)];
}

/** The same from the command's writers, on a large preset that is generated only once. The page's
 * test runs the command itself on these, and holds its CSV files to the same pins. */
async function* fromOneRun(preset, layouts) {
  const folder = mkdtempSync(join(tmpdir(), "throng-"));
  const program = spawn(process.env.THRONG_EXPORT_ALL, [preset, folder], { stdio: ["pipe", "pipe", "inherit"] });
  const answers = createInterface(program.stdout)[Symbol.asyncIterator]();
  const take = (name) => {
    const bytes = readFileSync(join(folder, name));
    rmSync(join(folder, name));
    return [name, bytes];
  };
  try {
    for (const layout of layouts) {
      const request = JSON.stringify(exportOf(layout));
      program.stdin.write(`${request}\n`);
      assert.equal((await answers.next()).value, request, `${layout} was not written`);
      yield [layout, Object.fromEntries(readdirSync(folder).map(take))];
    }
  } finally {
    program.stdin.end();
    rmSync(folder, { recursive: true });
  }
}

for (const [name, pinned] of Object.entries(pins())) {
  test(`${name} gives the released data in every layout`, async () => {
    const source = LARGE_PRESETS.includes(name) ? fromOneRun : fromCommand;
    for await (const [layout, files] of source(name, Object.keys(pinned))) {
      assert.deepEqual(departures(pinned[layout], files), [], layout);
    }
  });
}
