// Sliders, before and after, presenting, and lessons.
import assert from "node:assert/strict";

import { PNG } from "pngjs";

import { ALL_PIXELS, assertSameFiles, eventually, file, generate, isInView, legendColours, pageTest, pixelsOf, shows } from "./support/workbench.mjs";

const [STRENGTH, LIKENESS] = ["Strength of communities", "How alike friends are"];
const campus = (site, more = "") => ({ url: `${site.url}#${more}preset=campus` });
const report = (...settings) => JSON.parse(generate("--preset=campus", ...settings.map((setting) => `--set=${setting}`))["report.json"]);

pageTest("the figures and the picture follow a drag, which is one undo step", async (open, site) => {
  const bench = await open({ ...ALL_PIXELS, ...campus(site) });
  const [{ slider, figure }, { mouse }] = [bench.dial(STRENGTH), bench.page];
  await shows(figure, new RegExp(`Modularity ${report().modularity.toFixed(2)} strong`));
  const [start, box] = [await bench.picture(), await slider.boundingBox()];
  await mouse.move(box.x + 0.83 * box.width, box.y + box.height / 2);
  await mouse.down();
  await mouse.move(box.x + 0.3 * box.width, box.y + box.height / 2, { steps: 20 });
  const inside = await slider.inputValue();
  await shows(figure, new RegExp(`Modularity ${report(`network.inside=${inside}`).modularity.toFixed(2)} weak`));
  assert.ok(!(await bench.picture()).data.equals(start.data));
  assert.equal(await bench.field("Links inside communities").inputValue(), inside);
  await mouse.up();
  await bench.press("Undo");
  assert.equal(await slider.inputValue(), "0.85");
  assert.ok(await bench.button("Undo").isDisabled());

  await bench.field("Links inside communities").fill("0.4");
  await shows(figure, /0\.3\d/);
  await bench.field("Links inside communities").pressSequentially("5\n");
  await eventually(async () => assert.equal(await slider.inputValue(), "0.45"));
  await bench.press("Undo");
  assert.equal(await bench.field("Slider: Links inside communities").inputValue(), "0.85");
});

pageTest("the dots glide from where they were", async (open, site) => {
  const bench = await open({ ...campus(site), reducedMotion: "no-preference" });
  await bench.settled();
  // What WebGL is given to draw, frame by frame: how widely the dots lie.
  await bench.page.evaluate(() => {
    const { bufferData } = WebGL2RenderingContext.prototype;
    window.widths = [];
    // Time passes with each reading of the clock, so that a busy machine drops no frame.
    let time = Date.now();
    Date.now = () => (time += 40);
    WebGL2RenderingContext.prototype.bufferData = function (target, words, usage) {
      const xs = new Float32Array(words.buffer).filter((_, at) => at % 5 === 0);
      if (xs.length === 1200) window.widths.push(Math.hypot(...xs));
      bufferData.call(this, target, words, usage);
    };
  });
  await bench.dial(STRENGTH).slider.fill("0");
  await shows(bench.dial(STRENGTH).figure, /none/);
  await bench.settled();
  const widths = [...new Set(await bench.page.evaluate(() => window.widths.map(Math.round)))];
  const between = widths.filter((width) => width < widths[0] - 10 && Math.abs(width - widths.at(-1)) > 10);
  assert.ok(between.length >= 2, String(widths));
});

pageTest("a pinned result stands beside the present one, in pictures, measures and charts", async (open, site) => {
  const bench = await open({ ...ALL_PIXELS, ...campus(site) });
  await bench.settled();
  await bench.press("Pin to compare");
  await bench.dial(LIKENESS).slider.fill("0");
  const [before, after] = [report(), report("people.attributes.Subject.homophily=0")];
  await shows(bench.dial(LIKENESS).figure, new RegExp(`${before.attributes[0].assortativity.toFixed(2)} → 0.00`));
  await shows(bench.legend, /^Engineering/);
  await shows(bench.figure("Subject by community"), /Before[^]*New engineers\s+9\d%[^]*Now[^]*New engineers\s+2\d%/);

  const [colour] = await legendColours(bench);
  const spread = async (picture) => {
    const points = pixelsOf(PNG.sync.read(await bench.page.screenshot({ clip: await picture.boundingBox() })), colour);
    const middle = [0, 1].map((axis) => points.reduce((sum, point) => sum + point[axis], 0) / points.length);
    return points.reduce((sum, [x, y]) => sum + Math.hypot(x - middle[0], y - middle[1]), 0) / points.length;
  };
  const pinned = bench.page.getByRole("img", { name: /^Pinned picture/ });
  await eventually(async () => assert.ok((await spread(pinned)) < 0.6 * (await spread(bench.graph))));

  await bench.tab("Measures");
  const [was, is] = [before, after].map((result) => Number(result.assortativity.toFixed(3)));
  await shows(bench.results, new RegExp(`Attribute assortativity\\s+${was} before, now ${is}[^]*Users now\\s+Users before`));
  await bench.type("Users", 600);
  await bench.press("Unpin");
  assert.ok(await pinned.isHidden());
  await shows(bench.status, /^600 users/);
  await bench.press("Pin to compare");
  await bench.page.locator("#graph-before[data-layout=settled]").waitFor();
  assert.match(await pinned.getAttribute("aria-label"), /600 users/);
});

for (const [width, height] of [[1280, 720], [1920, 1080]]) {
  pageTest(`presenting at ${width} by ${height} shows the graph, its sliders and large figures`, async (open, site) => {
    const bench = await open({ ...campus(site, "title=Week+3&"), viewport: { width, height } });
    await bench.press("Present");
    await eventually(async () => assert.ok(await bench.page.evaluate(() => document.fullscreenElement !== null)));
    assert.ok((await bench.steps.isHidden()) && (await bench.results.isHidden()));
    const dials = [STRENGTH, LIKENESS].flatMap((name) => Object.values(bench.dial(name)));
    for (const part of [...dials, bench.page.getByText("Week 3")]) assert.ok(await isInView(part), String(part));
    assert.ok((await bench.graph.boundingBox()).height > 0.75 * height);
    assert.ok((await dials[1].locator("b").boundingBox()).height > height / 22);
    await bench.page.keyboard.press("Escape");
    await bench.steps.waitFor();
  });
}

pageTest("a lesson is done by keyboard, with its sliders, and keeps the earlier work", async (open) => {
  const bench = await open();
  const { keyboard } = bench.page;
  await bench.type("Users", 1111);
  await bench.tabTo(bench.button("Gallery"), "Shift+Tab");
  await keyboard.press("Enter");
  const pictures = bench.page.getByRole("dialog").locator("img");
  const arePictured = (count) => eventually(async () => assert.deepEqual(await pictures.evaluateAll((all) => all.map((one) => one.naturalWidth > 0)), Array(count).fill(true)));
  await arePictured(11);
  await bench.press("The papers' own experiments");
  const descriptions = await bench.page.getByRole("button", { name: /^Growth: experiment/ }).locator("span").allInnerTexts();
  assert.equal(new Set(descriptions).size, 8);
  await keyboard.press("Escape");
  await bench.tabTo(bench.button("Lessons"), "Shift+Tab");
  await keyboard.press("Enter");
  await arePictured(9);
  await bench.tabTo(bench.button(/^When communities/));
  await keyboard.press("Enter");
  await shows(bench.lesson, /\(1 of 5\)[^]*How well will it find/);
  const nmi = (...settings) => report(...settings).measures.ground_truth.nmi.toFixed(2);
  for (const text of [`is ${nmi()}`, "half of the time", `falls to ${nmi("network.inside=0.5")}`]) {
    await keyboard.press("Enter");
    await shows(bench.lesson, new RegExp(text));
  }
  await bench.tabTo(bench.dial(STRENGTH).slider, "Shift+Tab");
  await keyboard.press("End");
  await shows(bench.dial(STRENGTH).figure, /0\.75 → 0\.8\d/);
  await shows(bench.lesson, new RegExp(`falls to ${nmi("network.inside=0.5")}`));
  await bench.tabTo(bench.field("Group by community"), "Shift+Tab");
  await keyboard.press("Space");
  await shows(bench.page.locator(".caption"), /pulled together/);
  await bench.tabTo(bench.button("Unpin"), "Shift+Tab");
  await keyboard.press("Enter");
  await bench.tabTo(bench.button("Present"), "Shift+Tab");
  await keyboard.press("Enter");
  await bench.steps.waitFor({ state: "hidden" });
  await keyboard.press("PageDown");
  await shows(bench.lesson, /\(3 of 5\)/);
  await bench.page.reload();
  await shows(bench.lesson, /\(3 of 5\)/);
  await bench.preset(/1,111 users Random/);
  assert.ok(await bench.lesson.isHidden());
});

pageTest("a teacher's own lesson opens from a file and from its link, or says what is wrong", async (open) => {
  const bench = await open();
  const lesson = (reveal) => file("mine.json", { lesson: "<b>Clubs</b>", preset: "karate", steps: [{ ask: { text: "How far?" }, reveal }] });
  await bench.pick(lesson({ text: "", colour: "Bellt" }));
  await shows(bench.page.getByRole("alert"), /mine.json: step 1, "reveal": "Bellt" is unknown; did you mean "Belt"/);
  await bench.pick(lesson({ text: "{Diameter} links.", colour: "Belt" }));
  await shows(bench.lesson, /<b>Clubs<\/b> \(1 of 1\)\s+How far/);
  await bench.press("Copy link");
  const student = await open({ url: bench.page.url() });
  await student.press("Reveal");
  await shows(student.lesson, /\b5 links\./);
  await shows(student.legend, /^White/);
  await student.press("Done");
  assert.ok(await student.lesson.isHidden());
});

pageTest("the first slider sets a benchmark's mixing, and the report has what was reached", async (open) => {
  const bench = await open({ isFirstVisit: true });
  for (const model of ["LFR benchmark", "ABCD benchmark", "Block model"]) {
    await bench.tab("Network");
    await bench.choose("Model", model);
    await bench.dial(STRENGTH).slider.fill("0.6");
    assert.equal(await bench.field("Mixing").inputValue(), "0.4");
    await bench.tab("Report");
    await bench.done();
    await shows(bench.results, /Network\s+Mixing 0\.4\s+0\.(4|39)/);
    const files = await bench.downloadAll();
    assertSameFiles(files, generate(`--set=network=${JSON.stringify(JSON.parse(files["recipe.json"]).network)}`, "--preset=town"));
  }
});
