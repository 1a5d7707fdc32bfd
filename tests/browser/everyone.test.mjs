// Access, old browsers and slow lines.
import assert from "node:assert/strict";

import { tour } from "./support/tour.mjs";
import { ALL_PIXELS, eventually, legendColours, pageTest, seriousFaults, shows } from "./support/workbench.mjs";

for (const colorScheme of ["light", "dark"]) {
  pageTest(`axe finds nothing serious in the ${colorScheme} theme`, async (open) => {
    const bench = await open({ colorScheme });
    await tour(bench, async (place) => assert.deepEqual(await seriousFaults(bench.page), [], place));
  });
}

pageTest("the theme follows the system, and then the user's choice", async (open) => {
  const bench = await open({ ...ALL_PIXELS, colorScheme: "dark" });
  const corner = async () => (await bench.picture()).data[0];
  assert.ok((await corner()) < 60);
  await bench.press("Switch to light");
  await bench.page.reload();
  assert.equal(await corner(), 255);
});

pageTest("the keyboard alone edits, explains and downloads", async (open) => {
  const bench = await open();
  const { keyboard } = bench.page;
  await bench.tabTo(bench.field("Users"));
  await keyboard.type("1500\n");
  await shows(bench.status, /^1,500 users/);
  await bench.tabTo(bench.page.getByRole("tab", { name: "Network" }), "Shift+Tab");
  await keyboard.press("ArrowRight");
  await bench.tabTo(bench.field("Method"));
  await bench.tabTo(bench.field("Find a user"));
  await keyboard.type("7\n");
  await shows(bench.card, /^User 7/);
  await bench.tabTo(bench.button("More about the picture"));
  await keyboard.press("Enter");
  await bench.tabTo(bench.button("How it was made"));
  await keyboard.press("Enter");
  await bench.tabTo(bench.button("Next"));
  await keyboard.press("Enter");
  await shows(bench.page.getByRole("region", { name: "How it was made" }), /2 of 5/);
  await bench.tabTo(bench.button("Download all"), "Shift+Tab");
  const [download] = await Promise.all([bench.page.waitForEvent("download"), keyboard.press("Enter")]);
  assert.equal(download.suggestedFilename(), "throng.zip");
});

pageTest("ten communities stay apart under each kind of colour blindness", async (open) => {
  const bench = await open();
  await bench.preset("MEDICI classic");
  await eventually(async () => assert.equal((await legendColours(bench)).length, 10));
  // The matrices of Machado, Oliveira and Fernandes (2009) at full severity, on linear RGB.
  const visions = {
    protanopia: [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
    deuteranopia: [[0.367, 0.861, -0.228], [0.28, 0.673, 0.047], [-0.012, 0.043, 0.969]],
    tritanopia: [[1.256, -0.077, -0.179], [-0.078, 0.931, 0.148], [0.005, 0.691, 0.304]],
  };
  const times = (matrix, vector) => matrix.map((row) => row.reduce((sum, part, at) => sum + part * vector[at], 0));
  const toXyz = [[0.434, 0.376, 0.19], [0.213, 0.715, 0.072], [0.018, 0.109, 0.873]];
  const lab = (vision, colour) => {
    const seen = times(vision, colour.map((part) => (part / 255) ** 2.2)).map((part) => Math.max(part, 0));
    const [x, y, z] = times(toXyz, seen).map(Math.cbrt);
    return [116 * y, 500 * (x - y), 200 * (y - z)];
  };
  const colours = await legendColours(bench);
  for (const [name, vision] of Object.entries(visions)) {
    const seen = colours.map((colour) => lab(vision, colour));
    const gaps = seen.flatMap((a, at) => seen.slice(0, at).map((b) => Math.hypot(...a.map((part, axis) => part - b[axis]))));
    assert.ok(Math.min(...gaps) > 10, `${name}: ΔE ${Math.min(...gaps)}`);
  }
});

pageTest("the gallery's starting points run, and About gives credit", async (open) => {
  const bench = await open();
  for (const [title, status] of [["A campus", /^1,200 users/], ["A workplace", /^400 users/], ["karate", /^34 users, 78 links/], ["MEDICI classic", /^1,000 users, 10,000 links, 10 communities$/]]) {
    await bench.preset(title);
    await shows(bench.status, status);
  }
  await bench.press("Help and about");
  await shows(bench.page.getByRole("dialog"), /In a minute[^]*Nettleton[^]*Zachary \(1977\)[^]*MIT licence/);
});

pageTest("a browser without what the app needs gets a sentence", async (open) => {
  for (const [settings, sentence] of [
    [{ before: () => delete window.WebAssembly }, /needs WebAssembly, which this browser lacks/],
    [{ before: () => (WebAssembly.validate = () => false) }, /needs WebAssembly SIMD/],
    [{ before: () => delete window.Worker }, /needs web workers/],
    [{ javaScriptEnabled: false }, /needs JavaScript/],
  ]) {
    await shows((await open({ ...settings, wait: false })).page.locator("body"), sentence);
  }
});
