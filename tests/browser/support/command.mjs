// Runs the command. It does not load the test runner, so that plain scripts can use it too.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** The files that `generate` of the program `throng` writes, by name. */
export function generatedBy(throng, ...flags) {
  const folder = mkdtempSync(join(tmpdir(), "throng-"));
  try {
    execFileSync(throng, ["generate", ...flags, "--quiet", "--out", folder], { stdio: "pipe" });
    return Object.fromEntries(readdirSync(folder).sort().map((name) => [name, readFileSync(join(folder, name))]));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
