// What the picture says about the network, judged by the SVG that it saves.
import assert from "node:assert/strict";

import { ALL_PIXELS, data, eventually, file, legendColours, needsData, pageTest, pixelsOf, shows } from "./support/workbench.mjs";

const gap = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);

/** How many of a dot's ten nearest have its colour, and how many would by chance. */
function purity(dots) {
  const alike = (dot, others) => others.filter((other) => other.colour === dot.colour).length / others.length;
  const mean = (share) => dots.reduce((sum, dot) => sum + share(dot), 0) / dots.length;
  const nearest = (dot) => dots.toSorted((a, b) => gap(a, dot) - gap(b, dot)).slice(1, 11);
  return { found: mean((dot) => alike(dot, nearest(dot))), chance: mean((dot) => alike(dot, dots)) };
}

function assertLegible({ names, size }) {
  // A text's box has room above and below its letters.
  const letters = names.map((name) => ({ ...name, top: name.top + 1.5, bottom: name.bottom - 1.5 }));
  for (const [at, name] of letters.entries()) {
    assert.ok(name.left >= 0 && name.top >= 0 && name.right <= size[0] && name.bottom <= size[1], `${name.text} is clipped`);
    const under = letters.slice(0, at).find((other) => name.left < other.right && other.left < name.right && name.top < other.bottom && other.top < name.bottom);
    assert.equal(under?.text, undefined, `${name.text} overlaps`);
  }
}

const texts = (drawing) => drawing.names.map((name) => name.text);

pageTest("groups and their names appear only where the links have them, unless asked for", async (open) => {
  const bench = await open({ isFirstVisit: true });
  const clear = await bench.drawing();
  assert.ok(purity(clear.dots).found >= 0.85);
  assert.ok(texts(clear).includes("Students"));
  assertLegible(clear);

  await bench.type("Links inside communities", 0);
  await shows(bench.dial("Strength of communities").figure, /none/);
  const mixed = await bench.drawing();
  assert.ok(purity(mixed.dots).found <= 1.5 * purity(mixed.dots).chance);
  assert.ok(!texts(mixed).includes("Students"));

  await bench.field("Group by community").check();
  await shows(bench.page.locator(".caption"), /the gaps say nothing about the links/);
  const grouped = await bench.drawing();
  assert.ok(purity(grouped.dots).found > 0.95);
  assert.match(grouped.legend, /Students.*the gaps say nothing about the links/);
});

pageTest("communities keep their names under another colouring, and stand out in the dark", async (open) => {
  const bench = await open({ ...ALL_PIXELS, isFirstVisit: true, colorScheme: "dark" });
  const luminance = (colour) => [0.2126, 0.7152, 0.0722].reduce((sum, weight, at) => sum + weight * (colour[at] / 255) ** 2.2, 0);
  for (const [colouring, first] of [["Community", /^Young/], ["Occupation", /^Office/], ["Age", /^18/]]) {
    await bench.choose("Colour", colouring);
    await shows(bench.legend, first);
    const [picture, colours] = [await bench.picture(), await legendColours(bench)];
    const paper = luminance(picture.data.subarray(0, 3));
    assert.ok(colours.every((colour) => (luminance(colour) + 0.05) / (paper + 0.05) >= 3), colouring);
    assert.ok(colours.every((colour) => pixelsOf(picture, colour).length > 40), "links drown a colour");
  }
  assert.ok(texts(await bench.drawing()).includes("Lakeside retirees"));
});

for (const viewport of [{ width: 1440, height: 900 }, { width: 390, height: 844 }]) {
  pageTest(`real networks' hubs are named and stand out, ${viewport.width} pixels wide`, needsData, async (open) => {
    const bench = await open({ viewport, isFirstVisit: true });
    await bench.pick(data("networks/asoiaf-book1-edges.csv"));
    await shows(bench.page.locator(".caption"), /Thicker links weigh more/);
    const book = await bench.drawing();
    assert.deepEqual(texts(book).slice(0, 4), ["Eddard-Stark", "Robert-Baratheon", "Tyrion-Lannister", "Catelyn-Stark"]);
    assert.ok(Math.max(...book.widths) > 8 * Math.min(...book.widths));
    assertLegible(book);

    await bench.pick(data("networks/facebook_combined.txt"));
    await shows(bench.page.locator(".caption"), /of 88,234 links/);
    const facebook = await bench.drawing();
    // By their own ids, and not by names that were invented for them.
    assert.deepEqual(texts(facebook).slice(0, 5), ["#107", "#1684", "#1912", "#3437", "#0"]);
    assert.ok(facebook.dots.at(-1).radius > 6 * facebook.dots[2000].radius);
    assertLegible(facebook);
    assert.match(await bench.graph.getAttribute("aria-label"), /Largest dots: #107, #1684/);
  });
}

pageTest("markup in a user's name stays text in the saved picture", async (open) => {
  const bench = await open();
  await bench.pick(file("links.csv", "source,target\n<script>&,]]>\u0001\n]]>\u0001,c\n"));
  await shows(bench.status, /^3 users/);
  const drawing = await bench.drawing();
  assert.ok(texts(drawing).includes("<script>&"));
  assert.deepEqual(drawing.tags, ["circle", "g", "path", "rect", "svg", "text"]);
});

pageTest("100,000 users say that they are being arranged, and come out in round clusters", async (open, site) => {
  const bench = await open({ url: `${site.url}#set=network.users:100000&set=network.links:700000&preset=default`, wait: false });
  await bench.press("Generate");
  await bench.page.getByText("Arranging…").waitFor();
  await bench.page.locator("#graph[data-layout=settled]").waitFor({ timeout: 120_000 });
  await eventually(async () => assert.ok(await bench.page.getByText("Arranging…").isHidden()));
  const { dots } = await bench.drawing();
  for (const colour of new Set(dots.map((dot) => dot.colour))) {
    const members = dots.filter((dot) => dot.colour === colour);
    const mean = (part) => members.reduce((sum, dot) => sum + part(dot), 0) / members.length;
    const middle = { x: mean((dot) => dot.x), y: mean((dot) => dot.y) };
    // A disc has a quarter of its dots this near to its middle, and a crescent next to none.
    const reach = 0.7 * Math.sqrt(mean((dot) => gap(dot, middle) ** 2));
    assert.ok(mean((dot) => gap(dot, middle) < reach) > 0.2, colour);
  }
});
