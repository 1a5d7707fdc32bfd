// Limits, and what earlier versions stored.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

import { unzipSync } from "fflate";

import { digestOf, fieldsOf } from "../releases/fingerprint.mjs";
import { DIST, ROOT } from "./support/site.mjs";
import { eventually, linkTo, pageTest, shows } from "./support/workbench.mjs";

const FIXTURES = join(ROOT, "tests/fixtures");
const fixturesIn = (folder) => (name) => readFileSync(join(FIXTURES, folder, name), "utf8").trim();

/** A recipe has all that an older one had, and may have more keys. */
function assertKeeps(recipe, older) {
  const [now, before] = [recipe, older].map((value) => JSON.stringify(value));
  const digest = (text) => digestOf("recipe.json", text, fieldsOf("recipe.json", before));
  assert.equal(digest(now), digest(before), `${now}\nhas lost or changed part of\n${before}`);
}

pageTest("sizes past the limits are refused at once, also from a link", async (open, site) => {
  const tooMany = await open({ url: linkTo(site, { network: { users: 4e9 } }) });
  await shows(tooMany.page.getByRole("alert"), /network\.users: must be a whole number from 1 to 10,000,000/);
  const tooLarge = await open({ url: linkTo(site, { network: { users: 9e6, links: 9e7 } }), wait: false });
  await shows(tooLarge.page.getByRole("alert"), /more than a tab can have.*throng generate recipe\.json/);
  assert.ok(await tooLarge.button("Generate").isHidden());
  assert.equal(tooLarge.page.workers().length, 0);
});

for (const folder of readdirSync(FIXTURES)) {
  pageTest(`a link and saved work of ${folder} open whole`, async (open, site) => {
    const fixture = fixturesIn(folder);
    const recipe = JSON.parse(fixture("recipe.json"));
    assertKeeps(await (await open({ url: `${site.url}#${fixture("link.txt")}` })).recipe(), recipe);

    const bench = await open({ isFirstVisit: true });
    await bench.page.evaluate(async (work) => {
      localStorage.setItem("throng.work", work);
      const request = indexedDB.open("throng", 1);
      request.onupgradeneeded = () => request.result.createObjectStore("files").put(new Blob(["a,b\nb,c\n"]), "0123456789abcdef");
      await new Promise((resolve) => (request.onsuccess = resolve));
    }, fixture("work.json"));
    await bench.page.reload();
    await eventually(async () => assertKeeps(await bench.recipe(), JSON.parse(fixture("work.json")).recipe));
  });
}

pageTest("a short link, a lesson and the shelf of release 0.2.0 open whole", async (open, site) => {
  const fixture = fixturesIn("release-0.2.0");
  const short = await open({ url: `${site.url}#${fixture("short-link.txt")}` });
  await shows(short.status, /^300 users, 1,500 links/);
  await shows(short.page.getByRole("banner"), /Week 3/);
  await short.experiment.waitFor();

  const linked = await open({ url: `${site.url}#${fixture("lesson-link.txt")}` });
  const dropped = await open();
  await dropped.pick(join(FIXTURES, "release-0.2.0/lesson.json"));
  for (const bench of [linked, dropped]) {
    await bench.press("Reveal");
    await shows(bench.lesson, /Now there are 6\b/);
  }

  const bench = await open();
  await bench.page.evaluate((shelf) => localStorage.setItem("throng.shelf", shelf), fixture("shelf.json"));
  await bench.page.reload();
  await bench.preset(/^LFR benchmark, 300 users/);
  await eventually(async () => assertKeeps(await bench.recipe(), JSON.parse(fixture("recipe.json"))));
});

pageTest("a short link, a lesson, the shelf and the drafts of release 0.3.0 open whole", async (open, site) => {
  const fixture = fixturesIn("release-0.3.0");
  const short = await open({ url: `${site.url}#${fixture("short-link.txt")}` });
  await shows(short.page.getByRole("banner"), /Week 9/);
  await shows(short.page.getByRole("main"), /82 users and 454 links[^]*at its home[^]*sized by PageRank[^]*higher in strength/);

  const linked = await open({ url: `${site.url}#${fixture("lesson-link.txt")}` });
  const dropped = await open();
  await dropped.pick(join(FIXTURES, "release-0.3.0/lesson.json"));
  for (const bench of [linked, dropped]) {
    await bench.press("Half");
    await shows(bench.lesson, /There are 17 left/);
  }

  const bench = await open();
  const stored = [fixture("shelf.json"), JSON.parse(fixture("session.json"))];
  await bench.page.evaluate(([shelf, session]) => {
    localStorage.setItem("throng.shelf", shelf);
    Object.assign(sessionStorage, session);
  }, stored);
  await bench.page.reload();
  await shows(bench.experiment, /Experiment\s+2 runs/);
  await bench.tab("Files");
  assert.equal(await bench.field("Format").inputValue(), "SQLite");
  await bench.tab("Attributes");
  assert.equal(await bench.field("Rows of attribute, value and frequency").inputValue(), "Pet, Cat, 40%");
  await bench.preset(/^Society, 200/);
  await eventually(async () => assertKeeps((await bench.saved()).recipe, JSON.parse(fixture("recipe.json"))));
});

pageTest("the build's zip holds the whole site", async (open, site) => {
  await (await open()).downloadAll();
  const zipped = unzipSync(readFileSync(join(DIST, "throng-site.zip")));
  for (const name of [...site.served.map(({ name }) => name), "service-worker.js", "LICENSE-MIT", "NOTICES.txt"]) {
    assert.ok(readFileSync(join(DIST, name)).equals(zipped[name]), name);
  }
});
