// Opens a running site as a new user would: node tests/browser/visit.mjs URL. It waits for the server,
// sees the first result, and downloads it; with THRONG_DATA, it does the same with MEDICI's files.
import assert from "node:assert/strict";
import { test } from "node:test";
import { setTimeout } from "node:timers/promises";

import { launch } from "./support/browser.mjs";
import { data, needsData, shows, Workbench } from "./support/workbench.mjs";

const url = process.argv[2];
const BUILD_SECONDS = 1200;

async function visit(use) {
  const browser = await launch();
  try {
    const bench = new Workbench(await browser.newPage());
    await bench.page.goto(url);
    assert.equal(await bench.done(), "1,000 users, 7,000 links, 8 communities");
    await use(bench);
  } finally {
    await browser.close();
  }
}

const rows = (table) => table.toString().trim().split("\n").length - 1;

for (let waited = 0; !(await fetch(url).catch(() => ({}))).ok; waited++) {
  assert.ok(waited < BUILD_SECONDS, `nothing is served at ${url}`);
  await setTimeout(1000);
}

test("the first result is drawn and downloads", () => visit(async (bench) => {
  await bench.settled();
  assert.equal(rows((await bench.downloadAll())["links.csv"]), 7000);
}));

test("MEDICI's files generate and download", needsData, () => visit(async (bench) => {
  await bench.pick(["DefaultConfig.xml", "1kby30k.csv", "1kby30k_communities.csv"].map((name) => data(`medici/${name}`)));
  await shows(bench.status, /^1,000 users, 24,962 links, 10 communities/);
  assert.equal(rows((await bench.downloadAll())["links.csv"]), 24_962);
}));
