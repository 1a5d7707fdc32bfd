// Measures of users and links, exploring, and contagion.
import assert from "node:assert/strict";

import { unzip } from "./support/unzip.mjs";
import { assertSameFiles, eventually, generate, pageTest, shows } from "./support/workbench.mjs";

const at = (site, fragment) => ({ url: `${site.url}#${fragment}` });
const explored = (bench) => bench.page.locator(".explored");
const days = (bench) => bench.page.getByRole("group", { name: "Days of the contagion" });
const rowsOf = (file) => String(file).trim().split("\n").slice(1).map((line) => line.split(","));

pageTest("a measure colours, sizes, ranks and is plotted, and becomes a column only on request", async (open, site) => {
  const bench = await open(at(site, "preset=karate"));
  await bench.choose("Colour", "Betweenness");
  await bench.more();
  await bench.choose("Size", "Betweenness");
  await bench.choose("Draw links by", "Betweenness");
  await shows(bench.page.locator(".caption"), /sized by Betweenness. Betweenness: how many[^]*Thicker links are higher in betweenness/);
  const { dots, widths, names } = await bench.drawing();
  assert.ok(names[0].text === "#1" && new Set(dots.map((dot) => dot.colour)).size > 3 && Math.max(...widths) > 4 * Math.min(...widths));
  await bench.findUser(34);
  await shows(bench.card, /Friends\s+17\s+the highest of 34\s+Betweenness\s+161\s+the 2nd highest of 34[^]*Core\s+4\s+the highest of 34, with 9 others/);
  await bench.press("Close the card");

  await bench.tab("Measures");
  await bench.press("Who matters");
  const leaders = bench.results.getByRole("group", { name: "The highest" });
  await shows(leaders, /#1\s+231\s+16\s+#34\s+161\s+17/);
  assert.equal(await bench.figure("Betweenness against Friends").locator("circle").count(), 34);
  await bench.choose("Compare", "Links");
  await shows(leaders, /Overlap\s+#1 – #32\s+71.4\s+0\s/);
  assertSameFiles(await bench.downloadAll(), generate("--preset=karate"));

  await bench.press("Copy link");
  const visitor = await open({ url: bench.page.url() });
  await shows(visitor.page.locator(".caption"), /sized by Betweenness[^]*Thicker links/);

  await bench.tab("Users");
  await bench.press("Add measures as columns");
  await bench.results.getByRole("group", { name: "Measures of users" }).getByLabel("PageRank").check();
  await bench.results.getByRole("group", { name: "Measures of links" }).getByLabel("Overlap").check();
  await bench.press("pagerank");
  await bench.press("pagerank");
  await shows(bench.results.locator("tbody tr").first(), /^34\s[^]*0\.1009/);
  assertSameFiles(await bench.downloadAll(), generate("--preset=karate", `--set=measures={"users":["pagerank"],"links":["overlap"]}`));
});

pageTest("an estimate says so, and every measure has the command's bytes", async (open, site) => {
  const users = ["betweenness", "closeness", "pagerank", "clustering", "core", "constraint"];
  const measures = JSON.stringify({ users, links: ["betweenness", "overlap"], sources: 200 });
  const bench = await open(at(site, `colour=column:betweenness&set=measures:${measures}&preset=workplace`));
  assertSameFiles(await bench.downloadAll(), generate("--preset=workplace", `--set=measures=${measures}`));
  await shows(bench.page.locator(".caption"), /These are estimates, with a typical error of \d/);
  await bench.findUser(0);
  await shows(bench.card, /Betweenness\s+about [\d,]+\s+the .* \(estimate\)/);
});

pageTest("exploring is done by keyboard, is kept in a link, is undone, and leaves the data alone", async (open, site) => {
  const bench = await open(at(site, "preset=karate"));
  const byKeys = async (name) => {
    await bench.tabTo(bench.button(name));
    await bench.page.keyboard.press("Enter");
  };
  await bench.findUser(17);
  await byKeys("Path from here");
  await shows(explored(bench), /Choose another user/);
  await bench.findUser(27);
  await byKeys("Path from #17");
  await shows(explored(bench), /A shortest path has 5 links: #17 – #[67] – #1 – /);
  assert.equal((await bench.drawing()).widths.length, 5);
  await bench.findUser(1);
  await byKeys("Only friends");
  await shows(explored(bench), /Only #1 and their friends. Left: 17 users and 34 links, in 1 piece/);
  assert.equal((await bench.drawing()).dots.length, 17);
  const [whole, circle] = [generate("--preset=karate"), await unzip(await bench.download("Download what is left, as CSV"))];
  const members = new Set(rowsOf(whole["links.csv"]).filter(([source]) => source === "1").flatMap((row) => row.slice(0, 2)));
  assert.deepEqual(rowsOf(circle["users.csv"]), rowsOf(whole["users.csv"]).filter(([id]) => members.has(id)));
  assert.deepEqual(rowsOf(circle["links.csv"]), rowsOf(whole["links.csv"]).filter(([source, target]) => members.has(source) && members.has(target)));
  await bench.press("Undo");
  await shows(explored(bench), /A shortest path/);
  await bench.press("Show everything");
  await explored(bench).waitFor({ state: "hidden" });

  await bench.press("Explore");
  await bench.choose("Hide links", "Overlap");
  await bench.type("Value that hides links", 0);
  await shows(explored(bench), /34 users and 67 links, in 3 pieces; the largest has 32 users/);
  await bench.choose("Hide users", "Belt");
  await bench.type("Value that hides users", "White");
  await shows(explored(bench), /Left: 22 users/);
  await bench.choose("Hide users", "None");
  await bench.choose("Whom to remove", "Highest Betweenness");
  await bench.tabTo(bench.field("Remove users"));
  for (let presses = 0; presses < 6; presses++) await bench.page.keyboard.press("ArrowRight");
  await shows(explored(bench), /Removed: the 2 users highest in "Betweenness"[^]*as many at random leaves a piece of about \d+/);
  await shows(bench.figure("The largest piece as users are removed"), /By Betweenness[^]*At random/);
  assertSameFiles(await bench.downloadAll(), generate("--preset=karate"));

  await bench.press("Pin to compare");
  await bench.field("Remove users").fill("0.5");
  await shows(explored(bench), /Removed: the 17 users/);
  await shows(bench.page.locator(".when").first(), /^Before, as explored then$/);
  const largestDots = (id) => bench.page.locator(id).getAttribute("aria-label");
  await eventually(async () => assert.match(await largestDots("#graph-before"), /Largest dots: #33,/));
  assert.doesNotMatch(await largestDots("#graph"), /#33/);
  await bench.press("Unpin");

  await bench.press("Copy link");
  const visitor = await open({ url: bench.page.url() });
  await eventually(async () => assert.equal(await explored(visitor).innerText(), await explored(bench).innerText()));
  await bench.preset("A campus");
  await explored(bench).waitFor({ state: "hidden" });
  const misled = await open(at(site, `explore={"pth":[]}&preset=karate`));
  await shows(misled.notices, /could not be opened[^]*unknown field `pth`/);
});

pageTest("a contagion starts from a user's card, plays, follows its sliders and gives the command's files", async (open, site) => {
  const bench = await open({ ...at(site, "preset=workplace"), reducedMotion: "no-preference" });
  await bench.findUser(0);
  await bench.press("Start a contagion here");
  await days(bench).getByRole("button", { name: "Pause" }).waitFor();
  await shows(days(bench), /Day [3-9]/);

  const flags = ["--preset=workplace", `--set=contagion={"first_cases":["0"]}`];
  const files = generate(...flags);
  assertSameFiles(await bench.downloadAll(), files);
  await bench.press("Run 1 of 20");
  await bench.field("Day").fill("7");
  const [, , susceptible, , infectious, recovered] = rowsOf(files["contagion.csv"]).find(([run, day]) => run === "2" && day === "7");
  await shows(bench.legend, new RegExp(`^Susceptible\\s*\\(${susceptible}\\)\\s*Infectious\\s*\\(${infectious}\\)\\s*Recovered\\s*\\(${recovered}\\)$`));

  await bench.press("Pin to compare");
  const { slider, figure } = bench.dial("Chance of passing it on");
  const curve = () => days(bench).locator(".range").getAttribute("d");
  const earlier = await curve();
  await slider.fill("0.02");
  const share = (report) => (100 * JSON.parse(report).contagion.final_size.mean).toFixed(0);
  const [before, after] = [files, generate(...flags, "--set=contagion.chance=0.02")].map((all) => share(all["report.json"]));
  await shows(figure, new RegExp(`Reached ${before}% → ${after}%`));
  assert.notEqual(await curve(), earlier);
  await shows(bench.figure("Reached so far"), /Reached now[^]*Reached before/);
  await bench.press("Undo");
  await shows(figure, new RegExp(`${before}% → ${before}%`));
  await bench.press("Unpin");

  await bench.choose("Whom to protect", "Most friends");
  await bench.dial("Protected").slider.fill("0.25");
  await shows(bench.legend, /Protected\s*\(100\)/);
  await bench.findUser(0);
  await bench.press("Only friends");
  await shows(bench.page.locator(".caption"), /The contagion still runs on the whole network/);
  await bench.press("Show everything");
  await bench.press("Present");
  await bench.steps.waitFor({ state: "hidden" });
  assert.ok((await days(bench).locator("svg:has(.range)").boundingBox()).height > 80);
  await bench.page.keyboard.press("Escape");
  await bench.done();
  await bench.page.reload();
  await shows(bench.results, /It reached [\d.]+% of the users on average/);
  assert.deepEqual((await bench.saved()).recipe.contagion.protect, { share: 0.25, by: "degree" });
});

pageTest("an experiment plots a contagion, and an unknown first case is named at its field", async (open, site) => {
  const bench = await open(at(site, "preset=karate"));
  await bench.tab("Activity");
  await bench.field("Let a disease, a rumour or a habit spread").check();
  await days(bench).waitFor();
  await bench.tab("Measures");
  await bench.press("Run an experiment");
  await shows(bench.experiment, /^21 runs$[^]*Share reached by Chance/m);
  await bench.choose("Measure", "Share reached in the largest communities");
  await shows(bench.experiment, /Share reached in the largest communities by Chance/);
  await bench.steps.getByRole("button", { name: "Expert settings" }).click();
  await bench.type("Ids of the first cases", "3, 99");
  await shows(bench.steps, /This network has no user "99"/);
  assert.ok(await bench.field("First cases").isHidden());
  await bench.press("Pick them at random instead");
  await bench.done();
  assert.equal(await bench.field("First cases").inputValue(), "5");
});

pageTest("a contagion that goes nowhere or is switched off leaves nothing false behind", async (open, site) => {
  const bench = await open(at(site, `colour=contagion:state&set=contagion:{"model":"threshold","first_cases":[1]}&preset=karate`));
  await shows(bench.results, /It never passed from its first cases to anyone else/);
  await bench.press("Pin to compare");
  await bench.tab("Activity");
  await bench.field("Let a disease, a rumour or a habit spread").uncheck();
  await shows(bench.page.locator(".when").first(), /^Before, coloured by Contagion$/);
  await bench.press("Copy link");
  assert.doesNotMatch(bench.page.url(), /colour=/);
});

pageTest("a random graph is said to have neither communities nor a power law", async (open, site) => {
  const bench = await open(at(site, `tab=measures&set=network:{"model":"random","users":1000,"links":3000}&set=communities:{"method":"louvain"}&preset=default`));
  await shows(bench.dial("Strength of communities").figure, /Modularity 0\.[34]\d as by chance/);
  await shows(bench.results, /Power-law exponent\s+none\s[^]*Modularity after a shuffle\s+0\.[34]/);
  await bench.choose("Model", "Preferential attachment");
  await shows(bench.results, /Power-law exponent\s+2\.\d+\s+For the .* a power law fits better/);
  await bench.preset("A campus");
  await bench.tab("Communities");
  await bench.choose("Method", "Louvain");
  await shows(bench.dial("Strength of communities").figure, /strong/);
  await shows(bench.steps, /With the links shuffled, the method finds 0\.2/);
});
