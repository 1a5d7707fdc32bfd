// What the page says is so, and what it asks can be answered.
import assert from "node:assert/strict";

import { eventually, file, isInView, pageTest, shows } from "./support/workbench.mjs";

const TOWN = { isFirstVisit: true };
const rowsOf = (table) => table.toString().trim().split("\n").slice(1).map((line) => line.split(","));

pageTest("a new attribute is unrelated to degree, and a saved one says that it is not", async (open) => {
  const bench = await open();
  const network = { users: 300, mean_degree: 14, communities: 3 };
  const profiles = ["A", "B", "C"].map((name) => ({ name, values: { Gender: "female" } }));
  await bench.useRecipe({ network, people: { attributes: [{ name: "Gender", values: ["female", "male"] }], profiles } });
  await bench.tab("Attributes");
  await bench.unfold("Gender");
  await shows(bench.steps, /Gender goes with popularity: users with "\w+" have \d+/);
  await bench.press("Remove Gender");
  await bench.press("Add attribute");
  const [first, second] = JSON.parse((await bench.downloadAll())["report.json"]).attributes[0].values;
  assert.ok(Math.abs(first.mean_degree - second.mean_degree) < 1);
  assert.doesNotMatch(await bench.steps.innerText(), /goes with popularity:/);
});

pageTest("thousands are read as thousands, and a profile takes an exact number", async (open) => {
  const bench = await open();
  const rules = [{ value: "yes", times: 1, among: { Income: { min: 1 } } }];
  const attributes = [{ name: "Income", quantiles: [0, 9] }, { name: "Car", values: ["yes", "no"], rules }];
  await bench.useRecipe({ people: { attributes, profiles: [{ name: "Rich", values: {} }] } });
  await bench.tab("Attributes");
  await bench.unfold("Income");
  await bench.type("Quantiles", "0, 50,000, 120,000");
  await bench.unfold("Car");
  await bench.steps.locator(".rules .disclosure").click();
  await bench.type("Income from", "50,000");
  await bench.tab("Profiles");
  await bench.unfold("Rich");
  await bench.type("Exact Income", "200,000");
  await shows(bench.steps, /Must be from 0 to 120000/);
  await bench.type("Exact Income", "81,500");
  const { people } = await bench.recipe();
  assert.deepEqual(people.attributes[0].quantiles, [0, 50_000, 120_000]);
  assert.deepEqual(people.attributes[1].rules[0].among.Income, { min: 50_000 });
  assert.equal(Number(people.profiles[0].values.Income), 81_500);
});

pageTest("on EpiCNet, the counts and the scores on screen are those of the files", async (open, site) => {
  const bench = await open({ url: `${site.url}#set=activity:{}&preset=epicnet-small` });
  const files = await bench.downloadAll();
  const count = (...names) => names.reduce((sum, name) => sum + rowsOf(files[`${name}.csv`]).length, 0).toLocaleString("en");
  assert.equal(await bench.done(), `${count("users")} users, ${count("links")} links, ${count("communities")} communities`);
  await bench.tab("Activity");
  await shows(bench.steps, new RegExp(`That makes ${count("posts", "likes", "messages")} events`));

  await bench.tab("Measures");
  const scores = bench.page.getByRole("group", { name: "Your method's scores" });
  const users = files["users.csv"].toString();
  await bench.pick(file("few.csv", users.split("\n").slice(0, 9).join("\n")), "Score your method");
  await shows(scores, /NMI, on only 8 of \d+ users/);
  await bench.pick(file("mine.csv", users), "Score your method");
  await shows(scores, /mine.csv against the ground truth[^]*NMI\s+1\s/);
  await bench.press("Use as the communities");
  await shows(bench.results, /that it finds match the communities from "mine.csv"/);
  assert.doesNotMatch(await bench.results.innerText(), /match the ground truth/);
});

pageTest("a directed file's summary counts its links as the status line does", async (open) => {
  const bench = await open();
  await bench.pick(file("arcs.net", "*Vertices 3\n*Arcs\n1 2\n2 1\n2 3\n"));
  await shows(bench.status, /^3 users, 3 links/);
  await shows(bench.steps, /3 users, 3 links between 2 pairs, directed/);
});

pageTest("a saved picture has the chosen user, every colour's name, and what grey means", async (open) => {
  const bench = await open();
  const values = Array.from({ length: 24 }, (_, at) => `club${at}`);
  await bench.useRecipe({ network: { users: 200, links: 700 }, people: { attributes: [{ name: "Club", values, blank: 0.1 }] } });
  await bench.choose("Colour", "Club");
  await bench.type("Find a user", "#137");
  const friends = Number(/(\d+) friends?/.exec(await bench.card.innerText())[1]);
  const { legend, highlighted, names } = await bench.drawing();
  assert.ok(legend.startsWith(`${values.join(" ")} No value`), legend);
  assert.deepEqual([highlighted, names[0].text], [friends + 1, "#137"]);
  await bench.legend.getByRole("button", { name: /^club1\b/ }).click();
  assert.match((await bench.drawing()).legend, /^club1 All others/);
  await bench.field("Find a user").fill("1");
  await shows(bench.page.locator(".found"), /and 111 more/);
});

pageTest("a lesson's words follow undo, and its link has the sliders' changes", async (open) => {
  const bench = await open(TOWN);
  await bench.startLesson(/^The friendship paradox Why/);
  await bench.press("Reveal");
  await bench.press("Next");
  await shows(bench.lesson, /\(2 of/);
  await bench.dial("Strength of communities").slider.fill("0.33");
  const visitor = await open({ url: bench.page.url() });
  await shows(visitor.lesson, /\(2 of/);
  assert.deepEqual(await visitor.recipe(), await bench.recipe());

  for (const words of [/\(2 of/, /\(1 of[^]*Next/, /\(1 of[^]*Reveal/]) {
    await bench.press("Undo");
    await shows(bench.lesson, words);
  }
  await bench.press("Undo");
  await shows(bench.legend, /Young families/);
  assert.ok((await bench.lesson.isHidden()) && !bench.page.url().includes("#"));
});

pageTest("the browser's Back and Forward change the page, and a mistyped link says so", async (open, site) => {
  const bench = await open();
  await bench.type("Users", 1111);
  await bench.page.goto(`${site.url}#colour=Subjct&tab=mesures&preset=campus`);
  await shows(bench.notices, /"tab=mesures" was ignored; did you mean "measures"\?[^]*"colour=Subjct" was ignored; did you mean "Subject"\?/);
  await bench.page.goBack();
  await shows(bench.status, /^1,111 users/);
  assert.doesNotMatch(await bench.notices.innerText(), /ignored/);
  await bench.page.goForward();
  await shows(bench.status, /^1,200 users/);
});

pageTest("a dial says that it is at its limit beside a pinned result too", async (open) => {
  const bench = await open(TOWN);
  await shows(bench.dial("Strength of communities").figure, /strong/);
  await bench.press(/^Pin/);
  await bench.dial("How alike friends are").slider.fill("1");
  await shows(bench.dial("How alike friends are").figure, /→.*at its limit/s);
  await bench.type("Planted communities", 200);
  await shows(bench.dial("Strength of communities").figure, /→.*at its limit/s);
});

pageTest("a notice goes with its cause, and a long one starts folded", async (open) => {
  const bench = await open();
  await bench.pick(file("recipe.json", { sede: 1 }));
  await shows(bench.notices, /sede/);
  await bench.useRecipe({ seed: 2 });
  assert.doesNotMatch(await bench.notices.innerText(), /sede/);

  const columns = Array.from({ length: 12 }, (_, at) => `Email ${at}`);
  const rows = Array.from({ length: 40 }, (_, row) => [row % 2 ? "cat" : "dog", ...columns.map((_, at) => `u${row}@example${at}.org`)]);
  await bench.tab("Attributes");
  await bench.press("Learn from a table");
  await bench.pick(file("survey.csv", [["Pet", ...columns], ...rows].join("\n")), "Open a survey");
  await bench.acceptColumns();
  const notice = bench.notices.locator(".warning");
  await shows(notice, /Read all/);
  const folded = (await notice.boundingBox()).height;
  await bench.press("Read all");
  assert.ok(folded < 120 && (await notice.boundingBox()).height > folded);
});

pageTest("the counts between communities keep apart", async (open) => {
  const bench = await open();
  await bench.useRecipe({ network: { users: 3000, links: 60_000, communities: 9, inside: 0.3 } });
  const chart = bench.figure("Links between communities").locator(".chart svg");
  await eventually(async () => {
    const boxes = await chart.locator("text").evaluateAll((all) => all.map((text) => text.getBoundingClientRect().toJSON()));
    assert.ok(boxes.length > 81);
    for (const [at, box] of boxes.entries()) {
      const next = boxes[at + 1];
      if (next?.top === box.top && next.left > box.left) assert.ok(next.left - box.right >= 3, `${at}`);
    }
  });
});

for (const [name, settings, view] of [["on a phone", { viewport: { width: 375, height: 667 }, hasTouch: true, isMobile: true }, ""], ["when presenting", {}, "view=present&"]]) {
  pageTest(`the card leaves the chosen dot in view ${name}`, async (open, site) => {
    const bench = await open({ ...settings, url: `${site.url}#${view}preset=karate` });
    await bench.settled();
    // The toolbar is hidden here, so its controls are worked without a pointer.
    const chosenDot = async (id) => {
      await bench.page.locator(".search input").evaluate((box, id) => {
        box.value = id;
        box.dispatchEvent(new Event("input", { bubbles: true }));
        box.dispatchEvent(new KeyboardEvent("keydown", { key: "Enter", bubbles: true }));
      }, id);
      await shows(bench.card, new RegExp(`^User ${id}\\b`));
      await bench.settled();
      const saving = bench.page.waitForEvent("download");
      await bench.page.locator("button", { hasText: "Save as SVG" }).dispatchEvent("click");
      const svg = Buffer.concat(await (await (await saving).createReadStream()).toArray()).toString();
      return /cx="(.*?)" cy="(.*?)"[^>]*stroke-width="2"/.exec(svg).slice(1).map(Number);
    };
    for (const id of ["5", "17", "12", "26", "30", "15"]) {
      const [x, y] = await chosenDot(id);
      const origin = await bench.graph.boundingBox();
      assert.equal(await bench.page.evaluate(([x, y]) => document.elementFromPoint(x, y).id, [origin.x + x, origin.y + y]), "graph", id);
    }
    assert.ok(await isInView(bench.card));
  });
}
