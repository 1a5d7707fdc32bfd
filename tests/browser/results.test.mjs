// Charts, tables and the report.
import assert from "node:assert/strict";

import { data, eventually, isInView, needsData, pageTest, shows } from "./support/workbench.mjs";

pageTest("a chart has values on hover, a table behind it, and marks the profile's value", async (open) => {
  const bench = await open();
  await bench.preset("MEDICI classic");
  await shows(bench.status, /10,000 links/);
  await bench.press("Requested and achieved");
  await bench.figure("Age").locator(".spot").nth(2).hover();
  await shows(bench.page.getByRole("tooltip"), /^36-45: 17% requested, 17% generated \(170 users\)$/);
  await bench.press("Show Age as a table");
  await shows(bench.figure("Age").getByRole("table"), /36-45\s+17%\s+17%\s+170/);

  await bench.field("Attributes of").selectOption("0");
  await shows(bench.figure("Gender in community 0"), /◆ male/);
  const count = /\n0,Gender,male,(\d+),/.exec((await bench.downloadAll())["frequencies.csv"])[1];
  await bench.figure("Gender in community 0").locator(".spot").first().hover();
  await shows(bench.page.getByRole("tooltip"), new RegExp(`the profile's value.*\\(${count} users\\)`));
});

pageTest("communities are shown beside their profiles, with a heat map of their links", async (open) => {
  const bench = await open();
  await bench.preset("MEDICI classic");
  await bench.press("Profile and members");
  await bench.field("Show").selectOption("1");
  await shows(bench.results, /It takes after "Profile 2"[^]*Residence\s+Palo Alto\s+[\d.]+%/);

  const files = await bench.downloadAll();
  const rows = (name) => files[name].toString().trim().split("\n").slice(1).map((line) => line.split(","));
  const home = rows("users.csv").map((cells) => cells[12]);
  const between = rows("links.csv").filter(([a, b]) => [home[a], home[b]].sort().join() === "0,1").length;
  await bench.figure("Links between communities").locator(".spot").nth(1).hover();
  await shows(bench.page.getByRole("tooltip"), new RegExp(`^0 and 1: ${between} links$`));
});

pageTest("the table of users sorts and pages, and the report puts conflicts first", async (open) => {
  const bench = await open();
  await bench.preset("MEDICI classic");
  const files = await bench.downloadAll();
  const degrees = files["users.csv"].toString().trim().split("\n").slice(1).map((line) => Number(line.split(",")[13]));
  degrees.sort((a, b) => b - a);
  await bench.tab("Users");
  await bench.press("degree");
  await bench.press("degree");
  await bench.press("Next users");
  const shown = () => bench.results.locator("tbody tr > :nth-child(14)").allInnerTexts();
  await eventually(async () => assert.deepEqual((await shown()).map(Number), degrees.slice(20, 40)));

  await bench.tab("Report");
  await shows(bench.results.getByRole("tabpanel"), /^Conflicts and warnings[^]*should mostly be[^]*What was achieved[^]*to within one/);
  const { attribute, value } = JSON.parse(files["report.json"]).conflicts[0];
  await shows(bench.results.getByRole("listitem").first(), new RegExp(`^${attribute} should mostly be "${value}"`));
});

pageTest("markup in a name stays text in the page, the charts and a saved SVG", async (open) => {
  const bench = await open();
  const [name, value] = ['<img src=x onerror="alert(1)">', '"><script>&</script>'];
  await bench.useRecipe({ people: { attributes: [{ name, values: [value, "]]>\u0001"] }] } });
  await bench.choose("Colour", name);
  await bench.press("Requested and achieved");
  await shows(bench.figure(`${name} by community`), /"><script>&<\/scri/);
  await shows(bench.legend, /"><script>&<\/script>/);
  await shows(bench.figure(name), /"><script>&<\/script>/);
  await bench.figure(name).locator(".spot").first().hover();
  await shows(bench.page.getByRole("tooltip"), /^"><script>&<\/script>: 50%/);
  const svg = (await bench.download(`Save ${name} as SVG`)).toString();
  await bench.tab("Attributes");
  await bench.tab("Users");
  await bench.type("Find a user", 1);
  await shows(bench.card, /<img src=x/);
  assert.equal(await bench.page.locator("img, main script").count(), 0);

  const saved = await bench.page.evaluate((svg) => {
    const root = new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
    return { tags: [...new Set([...root.querySelectorAll("*")].map((node) => node.localName))].sort(), text: root.textContent };
  }, svg);
  assert.deepEqual(saved.tags, ["polyline", "rect", "text"]);
  assert.ok(saved.text.includes(name) && saved.text.includes(value));
});

pageTest("the picture and the first chart follow the attribute that is edited, without scrolling", needsData, async (open) => {
  const bench = await open({ viewport: { width: 1280, height: 720 } });
  await bench.pick(["graph_edges_1knodes_10kedges.csv", "graph_edges_communities_1knodes_10kedges.csv"].map((name) => data(`medici/${name}`)));
  await shows(bench.status, /^1,000 users, 9,121 links, 10 communities/);
  await bench.tab("Attributes");
  await bench.press("Add attribute");
  await eventually(async () => assert.equal(await bench.field("Attribute name").evaluate((box) => box === document.activeElement && box.selectionEnd), 12));
  await bench.page.keyboard.type("Pet\n");
  const chart = bench.results.getByRole("figure").first();
  await shows(chart, /^Pet \(invented\) by community[^]*Everyone[^]*50%/);
  await shows(bench.legend, /^Value 1\s+\(500\)\s+Value 2/);
  assert.ok((await isInView(chart)) && (await isInView(bench.field("Attribute name"))));
});

pageTest("the first chart has a bar for each community, true to the files", async (open) => {
  const bench = await open();
  await bench.preset("A campus");
  await bench.tab("Attributes");
  await bench.unfold("Housing");
  await bench.press("Show Housing by community as a table");
  const [, count] = /\n0,Housing,Hall,(\d+),/.exec((await bench.downloadAll())["frequencies.csv"]);
  await shows(bench.results.getByRole("figure").first(), new RegExp(`Everyone\\s+1,200\\s+42%[^]*New engineers\\s+288\\s+${Number((count / 2.88).toFixed(1))}%`));
});

pageTest("a conflict's button ends it, and a profile that is taken offers a swap", async (open) => {
  const bench = await open();
  await bench.preset("A campus");
  await bench.tab("Attributes");
  await bench.unfold("Subject");
  await bench.type("Share of Engineering, %", "4");
  await bench.type("Share of Biology, %", "40");
  await shows(bench.results, /Subject should mostly be "Engineering" in New engineers, but is not. Only 4% of users may have it/);
  await bench.press("Raise Engineering to 24%");
  await eventually(async () => assert.doesNotMatch(await bench.results.innerText(), /should mostly be/));
  assert.deepEqual((await bench.recipe()).people.attributes[0].values.slice(0, 2).map((value) => value.frequency), [0.24, 0.2]);

  await bench.tab("Profiles");
  await bench.choose("Profile of community 0", "Musicians");
  await bench.press('Swap: give it "New engineers"');
  const { assignment } = (await bench.recipe()).people;
  assert.deepEqual([assignment[0], assignment[5]], ["Musicians", "New engineers"]);
  assert.equal(await bench.button(/^Swap/).count(), 0);
});

pageTest("the panels keep their width, and Generate only shows when it would do something", async (open) => {
  const bench = await open();
  const widths = () => Promise.all([bench.steps, bench.graph, bench.results].map(async (part) => (await part.boundingBox()).width));
  const first = await widths();
  for (const tab of await bench.page.getByRole("tab").all()) {
    await tab.click();
    await bench.page.waitForTimeout(100);
    assert.deepEqual(await widths(), first);
    assert.doesNotMatch(await bench.page.locator("main").innerText(), /\(comp\)|\(n_e\)|does not lead|Groups|(?<!Random |and )\b[Ss]eeds?\b/);
  }
  assert.ok(await bench.button("Generate").isHidden());
  await bench.tab("Network");
  await bench.type("Users", 30_000);
  await bench.button("Generate").waitFor();
});
