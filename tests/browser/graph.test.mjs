// The graph, judged by its pixels.
import assert from "node:assert/strict";

import { PNG } from "pngjs";

import { ALL_PIXELS, eventually, legendColours, pageTest, pixelsOf, shows } from "./support/workbench.mjs";

const mean = (numbers) => numbers.reduce((sum, number) => sum + number, 0) / numbers.length;
const centre = (points) => [0, 1].map((axis) => mean(points.map((point) => point[axis])));
const gap = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
const spread = (points) => mean(points.map(((middle) => (point) => gap(point, middle))(centre(points))));
const firstCommunity = async (bench) => (await bench.drawing()).dots.filter((dot) => dot.colour === "#3f90da").map(({ x, y }) => [x, y]);

/** Nearly every pixel of a community is nearer to its own centre than to any other. */
async function assertGroups(bench) {
  const picture = await bench.picture();
  const groups = (await legendColours(bench)).map((colour) => pixelsOf(picture, colour));
  assert.ok(groups.length > 2 && groups.every((points) => points.length > 100));
  const centres = groups.map(centre);
  for (const [community, points] of groups.entries()) {
    const atHome = points.filter((point) => centres.every((other) => gap(point, centres[community]) <= gap(point, other)));
    assert.ok(atHome.length > 0.9 * points.length, `community ${community} is scattered`);
  }
}

pageTest("an R-MAT graph glides into groups when asked to, and then rests", async (open) => {
  const before = () => {
    const request = window.requestAnimationFrame;
    window.frameCount = 0;
    window.requestAnimationFrame = (callback) => (window.frameCount++, request(callback));
  };
  const bench = await open({ ...ALL_PIXELS, reducedMotion: "no-preference", before });
  await bench.preset("MEDICI classic");
  await shows(bench.status, /10,000 links/);
  await bench.settled();
  await bench.field("Group by community").check();
  await assertGroups(bench);
  assert.equal(await bench.graph.getAttribute("data-renderer"), "webgl2");
  const frames = () => bench.page.evaluate(() => window.frameCount);
  const drawn = await frames();
  await bench.page.waitForTimeout(500);
  assert.ok(drawn > 10);
  assert.equal(await frames(), drawn);

  const still = await open({ before });
  await still.settled();
  assert.ok((await still.page.evaluate(() => window.frameCount)) < 15, "reduced motion still animates");
});

pageTest("the graph pans, zooms, pinches and fits", async (open) => {
  const bench = await open({ hasTouch: true });
  const { mouse } = bench.page;
  const start = await firstCommunity(bench);
  const box = await bench.graph.boundingBox();
  const assertFitted = async () => assert.ok(gap(centre(await firstCommunity(bench)), centre(start)) < 1);

  await mouse.move(box.x + 8, box.y + 8);
  await mouse.down();
  await mouse.move(box.x + 38, box.y + 18, { steps: 3 });
  await mouse.up();
  assert.ok(gap(centre(await firstCommunity(bench)), [centre(start)[0] + 30, centre(start)[1] + 10]) < 2);
  await bench.press("Fit to view");
  await assertFitted();

  await mouse.move(box.x + 8, box.y + 8);
  await mouse.wheel(0, 200);
  await eventually(async () => assert.ok(spread(await firstCommunity(bench)) < 0.8 * spread(start)));
  await bench.graph.press("0");
  await assertFitted();
  await bench.graph.press("ArrowUp");
  assert.ok(centre(await firstCommunity(bench))[1] > centre(start)[1] + 30);
  await bench.graph.press("0");

  const touch = await bench.page.context().newCDPSession(bench.page);
  const fingers = (apart) => [-1, 1].map((side, id) => ({ x: box.x + box.width / 2 + side * apart, y: box.y + box.height / 2, id }));
  for (const [type, touchPoints] of [["touchStart", fingers(100)], ["touchMove", fingers(80)], ["touchMove", fingers(60)], ["touchEnd", []]]) {
    await touch.send("Input.dispatchTouchEvent", { type, touchPoints });
  }
  assert.ok(spread(await firstCommunity(bench)) < 0.75 * spread(start));
});

pageTest("a dense screen gets every pixel, and the graph saves as PNG", async (open) => {
  const bench = await open({ deviceScaleFactor: 2 });
  await bench.settled();
  const widths = await bench.page.locator("canvas").evaluateAll((all) => all.map((one) => one.width / one.clientWidth));
  assert.deepEqual(widths, [2, 2]);
  await bench.more();
  const saved = PNG.sync.read(await bench.download("Save as PNG"));
  assert.ok(pixelsOf(saved, (await legendColours(bench))[1]).length > 2000);
});

pageTest("without WebGL2 a canvas draws the graph", async (open) => {
  const before = () => {
    const original = HTMLCanvasElement.prototype.getContext;
    HTMLCanvasElement.prototype.getContext = function (kind, options) {
      return kind === "2d" ? original.call(this, kind, options) : null;
    };
  };
  const bench = await open({ ...ALL_PIXELS, before });
  await assertGroups(bench);
  assert.equal(await bench.graph.getAttribute("data-renderer"), "canvas");
});

pageTest("the graph outlives a lost context", { noisy: true }, async (open) => {
  const bench = await open(ALL_PIXELS);
  await bench.settled();
  const switcher = await bench.page.evaluateHandle(() => document.querySelector("canvas").getContext("webgl2").getExtension("WEBGL_lose_context"));
  for (const [action, renderer] of [["loseContext", "canvas"], ["restoreContext", "webgl2"]]) {
    await switcher.evaluate((extension, action) => extension[action](), action);
    await bench.page.locator(`#graph[data-renderer=${renderer}]`).waitFor();
    await assertGroups(bench);
  }
});

pageTest("colour, size and the legend's filter change the picture", async (open) => {
  const bench = await open(ALL_PIXELS);
  const areas = async () => {
    const picture = await bench.picture();
    return (await legendColours(bench)).map((colour) => pixelsOf(picture, colour).length);
  };
  await bench.choose("Colour", "Starters");
  await shows(bench.legend, /Starter[^]*A starter's friend[^]*Other/);
  await bench.choose("Colour", "Gender");
  await shows(bench.legend, /^male\s*\(500\)\s*female\s*\(500\)$/);
  assert.ok((await areas()).every((area) => area > 1000));
  const largest = async () => new Set((await bench.drawing()).dots.slice(-20).map(({ x, y }) => `${x} ${y}`));
  const byDegree = await largest();
  await bench.choose("Size", "Authority");
  assert.ok([...(await largest())].filter((dot) => byDegree.has(dot)).length < 15);
  await bench.legend.getByRole("button", { name: /^female/ }).click();
  const [male, female] = await areas();
  assert.ok(male === 0 && female > 300);
  await bench.press("Show all");
  assert.ok((await areas())[0] > 300);
});

pageTest("hover, click and search show a user's card", async (open) => {
  const bench = await open();
  const [x, y] = (await firstCommunity(bench)).at(-1);
  const box = await bench.graph.boundingBox();
  await bench.page.mouse.move(box.x + x, box.y + y);
  await shows(bench.card, /(in|of) community 0/);
  await bench.page.mouse.click(box.x + x, box.y + y);
  await bench.button("Close the card").waitFor();
  await bench.page.mouse.move(0, 0);
  await shows(bench.card, /(in|of) community 0/);

  const files = await bench.downloadAll();
  const rows = files["users.csv"].toString().split("\n").map((line) => line.split(","));
  const origins = new Set();
  for (const role of ["seed", "neighbour", "other"]) {
    for (const row of rows.filter((cells) => cells[15] === role).slice(-5)) {
      await bench.type("Find a user", row[0]);
      await shows(bench.card, new RegExp(`^User ${row[0]}\\n[^]*Age\\s*${row[1]}[^]*\\n${row[13]} friends?`));
      (await bench.card.locator("td small").allInnerTexts()).forEach((origin) => origins.add(origin));
    }
  }
  for (const origin of [/profile/, /copied from the starter/, /most of their friends/, /draw/, /at first .*, then changed for exact frequencies/]) {
    assert.ok([...origins].some((text) => origin.test(text)), `no value came by ${origin}`);
  }
  const friend = bench.card.locator(".chip").first();
  const name = await friend.innerText();
  await friend.click();
  await shows(bench.card, new RegExp(`^User ${name}\\n`));
});

pageTest("How it was made colours more users at each step", async (open) => {
  const bench = await open(ALL_PIXELS);
  await bench.preset("MEDICI classic");
  await bench.more();
  await bench.press("How it was made");
  const story = bench.page.getByRole("region", { name: "How it was made" });
  await shows(story, /1 of 5: Communities\s+The users fall into 10 communities/);
  const { seeds, attributes } = JSON.parse((await bench.downloadAll())["report.json"]);
  const steps = [
    [/Starters \(/, seeds.count],
    [/copy their starter with a chance of 70%/, Math.round(seeds.coverage * 1000)],
    [/Working outwards/, 1000],
    [new RegExp(`as few as possible \\(${attributes[0].moved} users`), 1000],
  ];
  const areas = [];
  for (const [sentence, coloured] of steps) {
    await bench.press("Next");
    await shows(story, sentence);
    await eventually(async () => {
      const sizes = (await bench.legend.locator("small").allInnerTexts()).map((text) => Number(text.replace(/\D/g, "")));
      assert.equal(sizes.reduce((sum, size) => sum + size), coloured);
    });
    const picture = await bench.picture();
    areas.push((await legendColours(bench)).flatMap((colour) => pixelsOf(picture, colour)).length);
  }
  assert.ok(areas[0] < areas[1] && areas[1] < areas[2], String(areas));
  await bench.press("Done");
  assert.ok(await story.isHidden());
});

pageTest("a large network is sampled, and thousands of communities are summed up", async (open) => {
  const bench = await open();
  const network = { model: "rmat", users: 60_000, links: 60_000 };
  await bench.useRecipe({ network, communities: { method: "louvain", count: 3000 } });
  await shows(bench.page.locator(".caption"), /Showing a sample: the 50,000 best connected of 60,000 users/);
  await shows(bench.legend, /2,988 more/);
  await shows(bench.results.getByRole("figure", { name: "Community sizes" }), /Communities/);
  await bench.press("Profile and members");
  await shows(bench.results, /The 16 largest communities/);
  await bench.type("Find a community by name", 2999);
  await shows(bench.results, /It takes after a generated profile/);
  await bench.tab("Profiles");
  await shows(bench.steps, /1–20 of 3,000/);
});

pageTest("the colour stays with its attribute, and returns to communities when that goes", async (open) => {
  const bench = await open();
  const chosen = () => bench.field("Colour").evaluate((list) => list.selectedOptions[0].text);
  await bench.choose("Colour", "Gender");
  await bench.tab("Attributes");
  await bench.press("Move Gender up");
  await shows(bench.results.locator("figure h2").first(), /Gender by community/);
  await shows(bench.legend, /female/);
  assert.equal(await chosen(), "Gender");
  await bench.unfold("Gender");
  await bench.type("Attribute name", "Sex");
  await eventually(async () => assert.equal(await chosen(), "Sex"));
  await bench.preset("A campus");
  await eventually(async () => assert.equal(await chosen(), "Community"));
});
