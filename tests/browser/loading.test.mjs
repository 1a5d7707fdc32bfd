// What a first visit fetches, and what it shows meanwhile.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";

import { PNG } from "pngjs";

import { DIST, ROOT } from "./support/site.mjs";
import { ALL_PIXELS, eventually, file, pageTest, pixelsOf, shows } from "./support/workbench.mjs";

pageTest("the first result takes at most 2,500 KB gzipped, and the site has three programs", async (open, site) => {
  const bench = await open();
  await bench.settled();
  const bytes = site.served.reduce((sum, { gzipped }) => sum + gzipped(), 0);
  console.log(`first load: ${bytes} bytes gzipped`);
  assert.ok(bytes <= 2_500_000, `${bytes} bytes`);
  assert.equal(readdirSync(DIST, { recursive: true }).filter((name) => name.endsWith(".wasm")).length, 3);
});

pageTest("the frame and the progress show while the page and then the worker load", async (open, site) => {
  const stages = [[site.stall("throng-web_bg.wasm"), /^Loading the page/], [site.stall("throng-worker_bg.wasm"), /^Loading the generator/]];
  const bench = await open({ ...ALL_PIXELS, wait: false });
  const frames = [];
  for (const [resume, sentence] of stages) {
    await shows(bench.status, sentence);
    await shows(bench.page.getByRole("heading", { level: 1 }), /Throng/);
    const share = () => bench.page.getByRole("progressbar").evaluate((bar) => bar.value);
    await eventually(async () => assert.equal((await share()).toFixed(2), "0.50"));
    frames.push(await bench.page.locator(".status").boundingBox());
    assert.ok(pixelsOf(PNG.sync.read(await bench.page.screenshot()), [0, 0, 0]).length < 100, "part of the page is black");
    resume();
  }
  assert.deepEqual(frames[0], frames[1]);
  assert.match(await bench.done(), /^1,000 users/);
});

pageTest("an edit while the worker loads does not make it load again", async (open, site) => {
  const resume = site.stall("throng-worker_bg.wasm");
  const bench = await open({ wait: false });
  await shows(bench.status, /^Loading the generator/);
  await bench.type("Users", 900);
  // Longer than the page waits for an outdated run.
  await bench.page.waitForTimeout(1500);
  resume();
  await shows(bench.status, /^900 users/);
  assert.equal(site.served.filter(({ name }) => name.endsWith("throng-worker_bg.wasm")).length, 1);
});

pageTest("a program that does not arrive is said to be missing", { noisy: true }, async (open, site) => {
  for (const [name, sentence] of [["throng-web", /Throng could not be loaded/], ["throng-worker", /The worker could not be loaded/]]) {
    const bench = await open({ wait: false, url: "about:blank" });
    await bench.page.context().route(`**/${name}_bg.wasm`, (route) => route.abort());
    await bench.page.goto(site.url);
    await shows(bench.page.locator("body"), sentence);
  }
});

pageTest("Help leads to the notices of the bundled code, in the lock file's versions", async (open) => {
  const bench = await open();
  await bench.press("Help and about");
  const notices = await bench.page.getByRole("link", { name: "licence notices" }).evaluate(async (link) => (await fetch(link.href)).text());
  const lock = readFileSync(join(ROOT, "Cargo.lock"), "utf8");
  for (const name of ["leptos", "plotters", "calamine", "encoding_rs", "libm"]) {
    const [, version] = new RegExp(`name = "${name}"\\s+version = "(.*)"`).exec(lock);
    assert.ok(notices.includes(`\n${name} ${version} (`), name);
  }
  assert.ok(notices.includes("Copyright © WHATWG"), "the notice of encoding_rs's tables is missing");
  assert.equal(/^(clap|proptest|serde_derive) /m.exec(notices)?.[1], undefined);
});

pageTest("the readers are fetched for the first file, and no program twice", async (open, site) => {
  const fetched = () => site.served.map(({ name }) => basename(name)).filter((name) => name.endsWith("worker_bg.wasm"));
  const bench = await open();
  await bench.settled();
  await bench.downloadAll();
  assert.deepEqual(fetched(), ["throng-worker_bg.wasm"]);
  await bench.pick(file("pair.csv", "source,target\na,b\n"));
  await shows(bench.status, /^2 users/);
  await bench.settled();
  assert.deepEqual(fetched(), ["throng-worker_bg.wasm", "throng-file-worker_bg.wasm"]);
});

pageTest("a browser that lacks what the styles use is told so", async (open) => {
  const before = () => (CSS.supports = (test) => test !== "selector(&)");
  await shows((await open({ before, wait: false })).status, /^Throng needs nested CSS/);
});
