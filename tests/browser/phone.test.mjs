// The page on a phone.
import assert from "node:assert/strict";

import { tour } from "./support/tour.mjs";
import { eventually, isInView, pageTest, seriousFaults, shows } from "./support/workbench.mjs";

const PHONE = { viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true };
const DIALS = ["Strength of communities", "How alike friends are"];

async function assertInView(...parts) {
  for (const part of parts) await eventually(async () => assert.ok(await isInView(part), `${part} is out of view`));
}

pageTest("nothing is wider than a phone, and axe finds nothing serious there", async (open) => {
  const bench = await open(PHONE);
  await tour(bench, async (place) => {
    assert.equal(await bench.page.evaluate(() => document.documentElement.scrollWidth), 390, place);
    assert.deepEqual(await seriousFaults(bench.page), [], place);
  });
});

pageTest("a bar switches between the parts, and a slider is in view with its figure", async (open) => {
  const bench = await open(PHONE);
  await assertInView(bench.graph, ...DIALS.flatMap((name) => Object.values(bench.dial(name))));
  await bench.press("Settings");
  await bench.field("Slider: Links inside communities").fill("0.3");
  await shows(bench.dial(DIALS[0]).figure, /0\.2\d/);
  await assertInView(bench.field("Slider: Links inside communities"), bench.dial(DIALS[0]).figure);
  await bench.press("Results");
  await assertInView(bench.results.getByRole("figure").first());

  await bench.tab("Users");
  await bench.button("class").scrollIntoViewIfNeeded();
  await assertInView(bench.button("class"), bench.results.getByRole("button", { name: "3", exact: true }));
  await bench.results.getByRole("button", { name: "3", exact: true }).click();
  await assertInView(bench.card.getByRole("heading", { name: "User 3" }));

  await bench.press("Settings");
  await bench.field("Users").fill("30000");
  await bench.field("Random seed").scrollIntoViewIfNeeded();
  await assertInView(bench.button("Generate"));
});

pageTest("a swipe over the graph scrolls what it lies in", async (open) => {
  const bench = await open({ ...PHONE, viewport: { width: 390, height: 510 } });
  await bench.settled();
  const touch = await bench.page.context().newCDPSession(bench.page);
  const { y } = await bench.graph.boundingBox();
  for (const [at, type] of ["touchStart", ...Array(8).fill("touchMove")].entries()) {
    await touch.send("Input.dispatchTouchEvent", { type, touchPoints: [{ x: 200, y: y + 120 - 12 * at }] });
  }
  await touch.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  await eventually(async () => assert.ok((await bench.graph.boundingBox()).y < y - 20));
});

for (const [name, reveals] of Object.entries({
  "friends-alike": [/assortativity, is 0\.[5-9]/, /assortativity drops to 0\.00/, /It cannot/],
  "friendship-paradox": [/Far more: [78]\d[.\d]*%. A person has 14 friends on average, but a friend has 2\d/, /The large one/, /shrinks to [56]\d[.\d]*%, and a friend has 1[45]/],
  "hidden-communities": [/information\) is 0\.9/, /falls to 0\.[3-6]/, /Modularity is 0\.(0[1-9]|1\d), but the score is 0\.0/, /None does/, /Six clean groups/],
})) {
  pageTest(`the lesson ${name} fits a small phone, and its figures bear out its words`, async (open, site) => {
    const bench = await open({ ...PHONE, viewport: { width: 375, height: 553 }, url: `${site.url}#lesson=${name}` });
    for (const [step, reveal] of reveals.entries()) {
      await shows(bench.lesson, new RegExp(`\\(${step + 1} of ${reveals.length}\\)[^{…]*\\?`));
      await bench.press("Reveal");
      await shows(bench.lesson, reveal);
      const picture = (await bench.experiment.isVisible()) ? bench.experiment.getByRole("img", { name: "Chart" }) : bench.graph;
      await assertInView(bench.lesson.locator("p"), picture, bench.dial(DIALS[1]).slider);
      await bench.press(step + 1 < reveals.length ? "Next" : "Done");
    }
    assert.ok(await bench.lesson.isHidden());
  });
}

pageTest("on its side, a phone shows a lesson beside the picture", async (open, site) => {
  const bench = await open({ ...PHONE, viewport: { width: 844, height: 390 }, url: `${site.url}#step=2&lesson=friends-alike` });
  await bench.press("Reveal");
  await shows(bench.lesson, /drops to 0/);
  await assertInView(bench.lesson.locator("p"), bench.graph, bench.dial(DIALS[1]).slider);
});

pageTest("a phone refuses work that would end its tab, which a computer takes on", async (open, site) => {
  const url = `${site.url}#set=network.users:3000000&set=network.links:30000000&preset=default`;
  const before = () => Object.defineProperty(Navigator.prototype, "deviceMemory", { value: undefined });
  await shows((await open({ ...PHONE, url, before, wait: false })).page.getByRole("alert"), /more than a tab can have here/);
  assert.match(await (await open({ url, wait: false })).state("waiting"), /Press Generate/);
});
