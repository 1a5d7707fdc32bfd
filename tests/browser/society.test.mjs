// A society in the page: the map, links by kind, cards, charts, and a modeller's whole job.
import assert from "node:assert/strict";

import { assertSameFiles, eventually, file, generate, pageTest, seriousFaults, shows } from "./support/workbench.mjs";

/** The rows of a CSV file that has no quotes. */
function rowsOf(bytes) {
  const [names, ...rows] = bytes.toString().trim().split("\n").map((line) => line.split(","));
  return rows.map((row) => Object.fromEntries(names.map((name, at) => [name, row[at]])));
}

const SMALL = ["--preset=society", "--set=network.users=300"];
const small = (site, parts = "") => ({ url: `${site.url}#${parts}set=network.users:300&preset=society` });
const box = (bench, group, name) => bench.page.getByRole("group", { name: group }).getByLabel(name, { exact: true });

async function tableOf(bench, title) {
  const figure = bench.figure(title);
  if (await figure.getByRole("table").isHidden()) await figure.getByRole("button", { name: /table/i }).click();
  await figure.getByRole("table").waitFor();
  return figure.locator("tbody tr").evaluateAll((rows) => rows.map((row) => [...row.children].map((cell) => cell.textContent)));
}

pageTest("the map puts the same dots at their homes, and a link to it opens there", async (open, site) => {
  const bench = await open(small(site, "size=size:equal&"));
  const users = rowsOf(generate(...SMALL)["users.csv"]);
  /** The share of the dots in the four corners, which a layout by links leaves empty. */
  const inCorners = async (shown) => {
    const { dots } = await shown.drawing();
    assert.equal(dots.length, users.length);
    const isOuter = (axis) => {
      const [least, most] = [Math.min, Math.max].map((end) => end(...dots.map((dot) => dot[axis])));
      return (dot) => Math.abs(dot[axis] - (least + most) / 2) > 0.3 * (most - least);
    };
    return dots.filter(isOuter("x")).filter(isOuter("y")).length / dots.length;
  };
  assert.ok((await inCorners(bench)) < 0.09);
  await bench.field("Map").check();
  await shows(bench.page.locator(".caption"), /Each dot is at its home/);
  await eventually(async () => assert.ok((await inCorners(bench)) > 0.1));
  // Dots of one size are drawn in the order of their users.
  const { dots } = await bench.drawing();
  for (const [axis, sign] of [["x", 1], ["y", -1]]) {
    const order = users.map((user, at) => [Number(user[axis]), sign * dots[at][axis]]).sort((a, b) => a[0] - b[0]);
    assert.ok(order.slice(40).every(([, drawn], at) => drawn > order[at][1]), `${axis} is not that of the files`);
  }
  await bench.press("Copy link");
  assert.match(bench.page.url(), /map=yes/);
  assert.ok((await inCorners(await bench.newTab(bench.page.url()))) > 0.1);
  await bench.field("Group by community").check();
  assert.equal(await bench.field("Map").isChecked(), false);
});

pageTest("links are hidden by kind, and one that has another kind stays", async (open, site) => {
  const bench = await open(small(site));
  const links = rowsOf(generate(...SMALL)["links.csv"]);
  const left = (pattern) => new RegExp(`300 users and ${links.filter((link) => pattern.test(link.kinds)).length.toLocaleString("en")} links`);
  for (const name of ["Housemates", "School", "Work", "Neighbours"]) await box(bench, "Links shown", name).uncheck();
  await shows(bench.page.locator(".explored"), left(/partner|parent|sibling|relative|friend/));
  await box(bench, "Links shown", "Friends").uncheck();
  await shows(bench.page.locator(".explored"), left(/partner|parent|sibling|relative/));
  await bench.press("Undo");
  await eventually(async () => assert.ok(await box(bench, "Links shown", "Friends").isChecked()));
  assert.deepEqual(await seriousFaults(bench.page), []);

  const other = await open({ url: `${site.url}#map=yes&explore={"hide_kinds":["friend"]}&preset=karate` });
  await shows(other.notices, /"map=yes" was ignored; only a society has a map/);
  await shows(other.page.locator(".explored"), /Only the links of a society have kinds/);
  assert.ok(await other.field("Map").isHidden());
});

pageTest("a card names a user's family and colleagues as the files have them", async (open, site) => {
  const bench = await open(small(site));
  const files = generate(...SMALL);
  const [users, links] = [rowsOf(files["users.csv"]), rowsOf(files["links.csv"])];
  const linked = ({ id }, kind) => links.filter((link) => link.kinds.includes(kind) && [link.source, link.target].includes(id)).map((link) => users[link.source === id ? link.target : link.source]);
  const user = users.find((one) => linked(one, "colleague").length > 1 && linked(one, "partner").length > 0 && linked(one, "parent").length > 2);
  await bench.more();
  await bench.type("Find a user", user.id);
  await shows(bench.card, new RegExp(`^${user.Name}\\s+${user.degree} contacts`));
  const listed = (heading) => bench.card.locator(`h3:text-is("${heading}") + div button`).allTextContents();
  const colleagues = linked(user, "colleague");
  assert.deepEqual((await listed(`${colleagues.length} colleagues`)).sort(), colleagues.map((one) => one.Name).sort());
  const family = await listed("Family");
  for (const other of linked(user, "parent")) {
    const words = Number(other.Age) > Number(user.Age) ? ["father", "mother"] : ["son", "daughter"];
    assert.ok(family.includes(`${other.Name}${words[Number(other.Gender === "female")]}, ${other.Age}`), family.join());
  }
  const [partner] = linked(user, "partner");
  await bench.card.getByRole("button", { name: `${partner.Name} partner` }).click();
  await shows(bench.card, new RegExp(`^${partner.Name}[^]*${user.Name}\\s*partner, ${user.Age}`));
});

pageTest("a modeller pastes a country, closes the schools, changes their mind and downloads", async (open) => {
  const bench = await open({ isFirstVisit: true });
  const town = (await bench.recipe()).people;
  await bench.choose("Model", "Society");
  await shows(bench.notices, /A society has attributes of its own/);
  await bench.type("People", 400);
  assert.equal(await bench.steps.locator(".field:visible").count(), 7);
  await bench.steps.getByRole("button", { name: "Expert settings" }).click();
  await bench.type("Women by age", "1,200\t1,100\t1,000\t900\t800\t700\t600\t500\t400\t300\t200\t300");
  await shows(bench.steps, /"women" has 12 numbers and "men" has 0/);
  await bench.type("Men by age", "1200 1100 1000 900 800 700 600 500 400 300 200 300");
  await bench.type("Households by size", "10% 15% 20% 25% 15% 10% 5%");
  await shows(bench.steps, /Read as 7 sizes, with a mean of 3.7 people/);
  await shows(bench.status, /^400 users/);
  await eventually(async () => assert.deepEqual((await tableOf(bench, "Age pyramid"))[0], ["0–4", "30", "30", "30", "30"]));
  await bench.choose("Links counted", "Work");
  await eventually(async () => assert.deepEqual(new Set((await tableOf(bench, "Who meets whom, by age"))[1]), new Set(["5–9", "0.00"])));

  await bench.tab("Activity");
  await bench.page.getByLabel("Let a disease, a rumour or a habit spread").check();
  await box(bench, "Who still meets", "School").uncheck();
  await box(bench, "Who still meets", "Work").uncheck();
  await bench.press("Undo");
  await bench.page.reload();
  await bench.done();
  const files = await bench.downloadAll();
  const bands = "[1200,1100,1000,900,800,700,600,500,400,300,200,300]";
  const settings = ["network.users=400", `network.women=${bands}`, `network.men=${bands}`, "network.households=[10,15,20,25,15,10,5]", 'contagion={"scale_by":"strength","without":["classmate","teacher"]}'];
  assertSameFiles(files, generate("--preset=society", ...settings.map((setting) => `--set=${setting}`)));

  await bench.tab("Network");
  await bench.field("Model").selectOption("growth");
  await shows(bench.status, /^1,000 users, 7,000 links/);
  assert.deepEqual((await bench.recipe()).people, town);
  await bench.choose("Model", "Society");
  await shows(bench.status, /^400 users/);
  assertSameFiles(await bench.downloadAll(), files);
});

pageTest("a file takes the place of a society with a contagion, and the society gets its settings back", async (open) => {
  const bench = await open();
  const contagion = { scale_by: "strength", without: ["classmate"], first_cases: 1, runs: 2 };
  await bench.useRecipe({ network: { model: "society", users: 200 }, contagion });
  await bench.pick(file("friends.csv", "source,target\na,b\nb,c\n"));
  await shows(bench.status, /^3 users/);
  await bench.field("Model").selectOption("society");
  await shows(bench.status, /^200 users/);
  const { scale_by, without } = (await bench.saved()).recipe.contagion;
  assert.deepEqual([scale_by, without], ["strength", ["classmate"]]);
});
