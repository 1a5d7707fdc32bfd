// Reviewing a table's columns, learning its double, editing that, and comparing it with the table.
import assert from "node:assert/strict";

import { PNG } from "pngjs";

import { ALL_PIXELS, assertSameFiles, eventually, file, generate, legendColours, pageTest, pixelsOf, seriousFaults, shows } from "./support/workbench.mjs";

const lines = (count, line) => Array.from({ length: count }, (_, at) => line(at)).join("\n");
const BOSSES = ["Mary Olsen", "John Adeyemi", "Linda Park"];
const row = (at) => {
  const age = 20 + ((at * 7) % 41);
  return [`p${at}@example.org`, BOSSES[at % 3], age, (at * 5) % (age - 17), age < 35 && at % 5 ? "bus" : "car", `"${30 + (at % 23)},500"`].join(",");
};
const STAFF = file("staff.csv", `Contact,Boss,Age,Tenure,Travel,Pay\n${lines(300, row)}`);

const review = (bench) => bench.page.getByRole("dialog", { name: "Review the columns" });
const comparison = (bench) => bench.page.getByRole("region", { name: "Real people and their double" });
const attributesOf = async (bench) => (await bench.saved()).recipe.people.attributes.map(({ name }) => name);

async function openSurvey(bench, table) {
  await bench.tab("Attributes");
  await bench.press("Learn from a table");
  await bench.field("Start a new network of the table's size").check();
  await bench.pick(table, "Open a survey");
}

pageTest("an owner answers a question, reviews the columns, and changes their mind", async (open) => {
  const bench = await open();
  await bench.type("Users", 900);
  const before = await attributesOf(bench);
  await openSurvey(bench, STAFF);
  await shows(review(bench), /does the comma in "30,500" mark decimals or thousands/);
  await bench.press("A mark of thousands");
  await shows(review(bench), /Contact[^]*email addresses[^]*Boss[^]*people's names[^]*not a formal privacy guarantee/);
  await shows(review(bench), /Learn 4 columns/);
  assert.deepEqual(await seriousFaults(bench.page), []);
  assert.deepEqual(await attributesOf(bench), before);

  await bench.field("Keep Pay").uncheck();
  await bench.choose("Kind of Boss", "Invented names");
  await shows(review(bench), /None of its real values is used[^]*You left it out/);
  await bench.press("Learn 4 columns");
  await shows(bench.status, /^300 users/);
  await shows(comparison(bench), /Impossible rows[^]*: 0 rows[^]*Copies of real rows[^]*Tenure\s+[\d.]+%\s+mean [^]*Pairs that differ most/);
  const files = await bench.downloadAll();
  const stored = await bench.page.evaluate(() => JSON.stringify([{ ...sessionStorage }, { ...localStorage }]));
  assert.doesNotMatch(Object.values(files).join("") + stored, /Mary Olsen|Adeyemi|p\d+@example/);
  const sections = Object.entries((await bench.saved()).recipe).filter(([key]) => key !== "version");
  assertSameFiles(files, generate(...sections.map(([key, value]) => `--set=${key}=${JSON.stringify(value)}`)));

  await bench.tab("Measures");
  await bench.press("Review the columns again");
  await bench.field("Keep Pay").check();
  await bench.press("How it is learnt");
  await bench.type("The least group", 1);
  await shows(review(bench).getByRole("alert"), /least group must be from 2/);
  await bench.type("The least group", 20);
  await shows(review(bench), /20 or more people/);
  await bench.press("Learn 5 columns");
  await shows(comparison(bench), /Pay\s+[\d.]+%\s+mean 41/);
  await bench.press("Undo");
  await eventually(async () => assert.deepEqual(await attributesOf(bench), ["Boss", "Age", "Tenure", "Travel"]));
  await bench.page.reload();
  assertSameFiles(await bench.downloadAll(), files);
  await bench.tab("Measures");
  await shows(bench.results, /Mean degree/i);
  assert.equal(await comparison(bench).count(), 0);
});

pageTest("a learnt attribute reads as sentences, and its frequencies can be changed", async (open) => {
  const bench = await open();
  await openSurvey(bench, STAFF);
  await bench.press("A mark of thousands");
  await bench.press("Learn 4 columns");
  await shows(bench.status, /^300 users/);
  await bench.unfold("Tenure");
  await shows(bench.steps, /It is never above Age/);
  await bench.press("Its histogram");
  await bench.type("People with 0", 1000);
  await shows(bench.legend, /^0\s+\(2[3-9]\d\)/);
  await bench.press("Undo");
  await bench.unfold("Travel");
  await bench.press("Its decision tree");
  await shows(bench.steps, /Where Age is over 34, 100% have car\./);
  await bench.type("Share of car, %", 50);
  await bench.type("Share of bus, %", 50);
  await shows(bench.legend, /^car\s+\(150\)\s+bus\s+\(150\)/);
  await bench.press("Remove Age");
  await shows(bench.notices, /That also removed \d+ learnt relations/);
  assert.match(await bench.done(), /^300 users/);
});

pageTest("learning a long table shows its progress, and Cancel loses nothing", async (open) => {
  const bench = await open();
  const cells = (cell) => Array.from({ length: 60 }, (_, at) => cell(at)).join(",");
  await openSurvey(bench, file("long.csv", `${cells((at) => `q${at}`)}\n${lines(30_000, (row) => cells((at) => ((row * (at + 3)) >> (at % 7)) % 5))}`));
  await bench.field("Keep q0").uncheck();
  await bench.press("Learn 59 columns");
  await shows(bench.status, /Learning the columns/);
  await bench.press("Cancel");
  await shows(review(bench), /You left it out[^]*Learn 59 columns/);
  await bench.press("Close");
  assert.match(await bench.status.innerText(), /^1,000 users/);
});

pageTest("a real network and its look-alike are coloured by one attribute, in the same colours", async (open) => {
  const bench = await open(ALL_PIXELS);
  // In the file the smaller team comes first, and in the look-alike the larger.
  const users = file("users.csv", `id,Team,Boss\n${lines(60, (at) => `u${at},${at < 20 ? "amber" : "blue"},${BOSSES[at % 3]}`)}`);
  await bench.pick([file("links.csv", `source,target\n${lines(180, (at) => `u${at % 60},u${(at + 1 + Math.floor(at / 60)) % 60}`)}`), users]);
  await shows(bench.status, /^60 users/);
  await bench.choose("Colour", "Team");
  await bench.press("Make a look-alike");
  await shows(review(bench), /Boss[^]*people's names/);
  await bench.acceptColumns();
  await shows(comparison(bench), /Team\s+100%[^]*How alike friends are/);
  await shows(bench.legend, /^blue\s+\(40\)\s+amber\s+\(20\)/);
  assert.deepEqual(await bench.page.locator(".graph .when").allInnerTexts(), ["Real", "Look-alike"]);
  const colours = await legendColours(bench);
  await eventually(async () => {
    const real = PNG.sync.read(await bench.page.locator("#graph-before").screenshot());
    const [blue, amber] = colours.map((colour) => pixelsOf(real, colour).length);
    assert.ok(amber > 0 && blue > 1.4 * amber, `${blue} and ${amber} pixels`);
  });
});

pageTest("a table that is opened beside a society gets a double of its own size", async (open, site) => {
  const bench = await open({ url: `${site.url}#set=network.users:200&preset=society` });
  await bench.pick(file("staff.csv", `Age,Travel,Floor\n${lines(120, (at) => `${20 + ((at * 7) % 41)},${at % 3 ? "bus" : "car"},${at % 4}`)}`));
  await bench.press(/^Make a double/);
  await bench.acceptColumns();
  await shows(bench.status, /^120 users/);
  await shows(comparison(bench), /Copies of real rows[^]*Rows match by chance/);
});

pageTest("a look-alike invents no attributes against the user's wish, and says that it drops the weights", async (open) => {
  const bench = await open();
  await bench.pick(file("links.csv", `source,target,weight\n${lines(180, (at) => `u${at % 60},u${(at + 1 + Math.floor(at / 60)) % 60},${1 + (at % 5)}`)}`));
  await shows(bench.status, /^60 users/);
  await bench.field("Invent attributes").uncheck();
  await bench.press("Make a look-alike");
  await shows(bench.page.locator("#look-alike"), /leaves out the links' weights/);
  assert.doesNotMatch(await bench.page.locator("#look-alike").innerText(), /MEDICI/);
  assert.match((await bench.downloadAll())["users.csv"].toString(), /^id,community,degree,/);
});
