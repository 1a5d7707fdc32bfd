// Checks that every preset gives the command's bytes in Firefox. Run by `cargo xtask firefox`.
// Playwright cannot drive a stock Firefox, so a small page runs the shipped worker and reports back.
import { execFileSync, spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

import { DIST, ROOT, serve } from "./support/site.mjs";

/** They reach what no preset does, such as a contagion and the names that the worker has to fetch. */
const RECIPES = ["app-with-followers", "epidemic-in-society"];

async function checkInBrowser(assets, presets) {
  const worker = new Worker(`${assets}/start.js`, { name: "throng-worker" });
  const reply = (isAwaited) =>
    new Promise((resolve, reject) => {
      worker.onmessage = ({ data }) => (data.Failed ? reject(JSON.stringify(data.Failed.failure)) : isAwaited(data) && resolve(data));
      worker.onerror = ({ message }) => reject(message);
    });
  const ready = reply((data) => data === "Ready");
  async function compare({ recipe, digests }) {
    await ready;
    const differing = [];
    for (const [file, expected] of Object.entries(digests)) {
      worker.postMessage({ id: 1, job: { recipe, files: {} }, ask: { Download: { export: { format: "csv", separator: "comma" }, name: file } } });
      const { Done } = await reply((data) => data.Done);
      const digest = await crypto.subtle.digest("SHA-256", await Done.answer.blob.arrayBuffer());
      if (btoa(String.fromCharCode(...new Uint8Array(digest))) !== expected) differing.push(file);
    }
    return differing.length > 0 ? `DIFFERS in ${differing.join(", ")}` : "the same bytes";
  }
  for (const preset of presets) {
    const verdict = await compare(preset).catch((error) => `FAILED: ${error}`);
    await fetch(`report/${preset.name}/${encodeURIComponent(verdict)}`);
  }
}

const throng = (...words) => execFileSync(process.env.THRONG, words, { encoding: "utf8" });
const folder = mkdtempSync(join(tmpdir(), "throng-"));
const presets = [...throng("presets").match(/^\S+/gm), ...RECIPES].map((name) => {
  const [out, file] = [join(folder, name), RECIPES.includes(name) && join(ROOT, "tests/releases/recipes", `${name}.json`)];
  throng("generate", file || `--preset=${name}`, "--quiet", "--out", out);
  const digests = readdirSync(out).map((file) => [file, createHash("sha256").update(readFileSync(join(out, file))).digest("base64")]);
  rmSync(out, { recursive: true });
  return { name, recipe: file ? readFileSync(file, "utf8") : throng("presets", name), digests: Object.fromEntries(digests) };
});
const assets = readdirSync(DIST).find((name) => name.startsWith("assets-"));
cpSync(join(DIST, assets), join(folder, assets), { recursive: true });
writeFileSync(join(folder, "index.html"), `<meta charset="utf-8"><script>(${checkInBrowser})("${assets}", ${JSON.stringify(presets)})</script>`);
// Without these, Firefox calls home as it starts.
const quiet = { "network.proxy.type": 1, "network.proxy.http": "127.0.0.1", "network.proxy.ssl": "127.0.0.1" };
const site = await serve(folder);
for (const key of ["http_port", "ssl_port"]) quiet[`network.proxy.${key}`] = Number(new URL(site.url).port);
writeFileSync(join(folder, "user.js"), Object.entries(quiet).map(([key, value]) => `user_pref("${key}", ${JSON.stringify(value)});\n`).join(""));

const firefox = spawn(process.env.THRONG_FIREFOX, ["--headless", "--no-remote", "--profile", folder, site.url], { stdio: "ignore" });
const reports = () => site.missed.filter((path) => path.includes("/report/")).map((path) => path.split("/").slice(-2).map(decodeURIComponent));
for (let seconds = 0; seconds < 600 && reports().length < presets.length && (firefox.exitCode ?? firefox.signalCode) === null; seconds++) {
  await new Promise((resolve) => setTimeout(resolve, 1000));
}
firefox.kill();
site.close();
for (const [name, verdict] of reports()) console.log(`${name}: ${verdict}`);
const same = reports().filter(([, verdict]) => verdict === "the same bytes").length;
console.log(`${same} passed, ${presets.length - same} failed`);
process.exitCode = same === presets.length ? 0 : 1;
process.on("exit", () => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
