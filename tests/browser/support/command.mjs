// Runs the command. It does not load the test runner, so that plain scripts can use it too.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** The files that `generate` of the program `throng` writes, by name. */
export const generatedBy = (throng, ...flags) => writtenBy(throng, "generate", ...flags);

/** The files that a command writes, by their path in its folder. */
export function writtenBy(throng, ...words) {
  const folder = mkdtempSync(join(tmpdir(), "throng-"));
  try {
    execFileSync(throng, [...words, "--quiet", "--out", folder], { stdio: "pipe" });
    const names = readdirSync(folder, { recursive: true }).filter((name) => statSync(join(folder, name)).isFile());
    return Object.fromEntries(names.sort().map((name) => [name, readFileSync(join(folder, name))]));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
