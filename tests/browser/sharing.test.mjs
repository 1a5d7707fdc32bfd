// Links, their QR codes, and frames in other pages.
import assert from "node:assert/strict";

import jsQR from "jsqr";
import { PNG } from "pngjs";

import { ALL_PIXELS, assertSameFiles, eventually, isInView, pageTest, shows } from "./support/workbench.mjs";

pageTest("a short link keeps the title, colouring and tab, and its QR code scans", async (open, site) => {
  const bench = await open({ ...ALL_PIXELS, colorScheme: "dark" });
  await bench.preset("A campus");
  await bench.type("Links inside communities", 0.4);
  await bench.choose("Colour", "Housing");
  await bench.tab("Measures");
  await bench.press(/^Share with/);
  await bench.type("Title", "<i>Café</i> & co.");
  const link = `${site.url}#title=%3Ci%3ECaf%C3%A9%3C%2Fi%3E+%26+co%2E&colour=Housing&tab=measures&set=network.inside:0.4&preset=campus`;
  await eventually(async () => assert.equal(await bench.field("Link").inputValue(), link));
  const { data, width, height } = PNG.sync.read(await bench.page.getByRole("img", { name: "QR code" }).screenshot());
  assert.equal(jsQR(data, width, height).data, link);
  await bench.page.keyboard.press("Escape");

  const visitor = await open({ url: link });
  await shows(visitor.page.getByRole("banner"), /<i>Café<\/i> & co\./);
  assert.equal(await visitor.page.title(), "<i>Café</i> & co. · Throng");
  await shows(visitor.legend, /^Hall/);
  await shows(visitor.results, /Friendship paradox/);
  assertSameFiles(await visitor.downloadAll(), await bench.downloadAll());

  const cut = await open({ url: link.slice(0, -16) });
  await shows(cut.page.getByRole("alert"), /damaged or cut short/);
});

pageTest("a frame in a course's page plays, lets the page scroll, and saves nothing", async (open, site) => {
  const bench = await open();
  await bench.preset("A campus");
  await bench.press(/^Share with/);
  const body = `<link rel="icon" href="data:,">${await bench.field("For a course's page").inputValue()}<div style="height: 2000px"></div>`;
  await bench.page.keyboard.press("Escape");
  await bench.type("Users", 1111);
  const stored = () => bench.page.evaluate(() => [localStorage["throng.work"], localStorage["throng.shelf"]]);
  const saved = await stored();

  const course = await bench.page.context().newPage();
  await course.route(`${site.url}course`, (route) => route.fulfill({ contentType: "text/html", body }));
  await course.goto(`${site.url}course`);
  const frame = course.frameLocator("iframe");
  await shows(frame.getByRole("status"), /^1,200 users/);
  await frame.getByRole("slider", { name: "Strength of communities" }).fill("0");
  await shows(frame.getByRole("group", { name: "Strength of communities" }), /none/);
  assert.ok((await isInView(frame.locator("#graph"))) && (await frame.getByRole("region", { name: "Settings" }).isHidden()));
  assert.match(await frame.getByRole("link", { name: "Open in Throng" }).getAttribute("href"), /#set=network.inside:0(.0)?&preset=campus$/);
  await frame.locator("#graph").hover({ position: { x: 5, y: 5 } });
  await course.mouse.wheel(0, 300);
  await eventually(async () => assert.ok((await course.evaluate(() => scrollY)) > 100));
  assert.deepEqual(await stored(), saved);
});
