// Whatever replaces or removes a part of the user's work says so, or keeps it.
import assert from "node:assert/strict";

import { assertSameFiles, eventually, file, generate, pageTest, shows } from "./support/workbench.mjs";

const TOWN = { isFirstVisit: true };
const lines = (count, line) => Array.from({ length: count }, (_, at) => line(at)).join("\n");
const LINKS = file("links.csv", `source,target\n${lines(180, (at) => `u${at % 60},u${(at + 1 + Math.floor(at / 60)) % 60}`)}`);
const USERS = file("users.csv", `id,Team\n${lines(60, (at) => `u${at},${at < 30 ? "red" : "blue"}`)}`);
const SURVEY = file("answers.csv", `Age,Pet,Rating\n${lines(90, (at) => `${18 + ((at * 7) % 60)},${at % 3 ? "cat" : "dog"},${at % 5}`)}`);
const attributesOf = async (bench) => (await bench.saved()).recipe.people.attributes.map(({ name }) => name);

pageTest("a reset, learning and a look-alike keep the user's attributes in the gallery", async (open) => {
  const bench = await open();
  const replacements = {
    Reset: () => bench.press("Reset to defaults"),
    Learnt: async () => {
      await bench.pick(SURVEY);
      await shows(bench.page.getByRole("alert"), /answers.csv looks like a table of people/);
      assert.match(await bench.done(), /^60 users/);
      await bench.press(/^Learn from it/);
      await bench.acceptColumns();
    },
    Alike: async () => {
      await bench.press("Make a look-alike");
      await bench.acceptColumns();
    },
  };
  for (const [name, replace] of Object.entries(replacements)) {
    await bench.pick([file("recipe.json", { people: { attributes: [{ name, values: ["a", "b"] }] } }), LINKS, USERS]);
    await eventually(async () => assert.deepEqual(await attributesOf(bench), [name]));
    await bench.tab("Network");
    await replace();
    await eventually(async () => assert.ok(!(await attributesOf(bench)).includes(name)));
    await bench.page.reload();
    await bench.preset(new RegExp(`^links.csv.*Attributes: ${name}\\.`));
    await shows(bench.status, /^60 users/);
    await eventually(async () => assert.deepEqual(await attributesOf(bench), [name]));
  }
});

pageTest("going back from a look-alike gives the real network as it was", async (open) => {
  const bench = await open();
  await bench.pick([file("recipe.json", { communities: { method: "attribute", attribute: "Team" } }), LINKS, USERS]);
  await shows(bench.status, /^60 users, 180 links, 2 communities/);
  const real = await bench.downloadAll();
  await bench.press("Make a look-alike");
  await bench.acceptColumns();
  await eventually(async () => assert.deepEqual(await attributesOf(bench), ["Team"]));
  const alike = (await bench.saved()).recipe;
  await bench.choose("Model", "From a file");
  assertSameFiles(await bench.downloadAll(), real);
  await bench.field("Model").selectOption(alike.network.model);
  assert.deepEqual((await bench.saved()).recipe, alike);
});

pageTest("rules that go with an attribute are counted, and return with its kind", async (open) => {
  const bench = await open(TOWN);
  await bench.tab("Attributes");
  await bench.unfold("Age");
  await bench.choose("Values are", "Dates");
  await shows(bench.notices, /That also removed 22 rules, 1 setting for names or biographies, 4 profile values and 1 condition of the label/);
  await bench.page.reload();
  await bench.tab("Attributes");
  await bench.unfold("Age");
  await bench.choose("Values are", "Numbers");
  const town = generate("--preset=town");
  assertSameFiles(await bench.downloadAll(), town);

  await bench.press("From a spreadsheet");
  await bench.field("Rows of attribute, value and frequency").fill("Age, young, 40%\nAge, old, 60%");
  await bench.press("Use these");
  await shows(bench.notices, /also removed 22 rules/);
  await bench.choose("Values are", "Numbers");
  assertSameFiles(await bench.downloadAll(), town);
  assert.doesNotMatch(await bench.notices.innerText(), /removed/);
});

pageTest("deleting an entry of the gallery spares the files that another tab has open", async (open, site) => {
  const first = await open();
  await first.pick(LINKS);
  await shows(first.status, /^60 users/);
  const second = await first.newTab(site.url);
  await second.pick(file("other.csv", "1,2\n2,3\n"));
  await shows(second.status, /^3 users/);
  await second.press("Gallery");
  await second.press("Delete links.csv");
  await second.press("Close");
  await second.pick(file("third.csv", "1,2\n2,3\n3,4\n"));
  await shows(second.status, /^4 users/);
  await first.page.reload();
  await shows(first.status, /^60 users/);
});

pageTest("a finished experiment survives closing it, scoring a file and a reload", async (open) => {
  const bench = await open();
  await bench.useRecipe({ network: { users: 100, links: 400 } });
  const reopen = async () => {
    await bench.tab("Measures");
    await bench.press("Run an experiment");
  };
  await reopen();
  for (const [name, number] of [["Steps", 3], ["Seeds", 2]]) await bench.type(name, number);
  await shows(bench.experiment, /Experiment\s+6 runs/);
  const table = await bench.download("Download the table");
  const found = file("communities.csv", `id,community\n${lines(100, (at) => `${at},${at % 2}`)}`);
  for (const interrupt of [
    () => bench.press("Close the experiment").then(reopen),
    () => bench.pick(found).then(() => shows(bench.results, /communities.csv against/)).then(reopen),
    () => bench.page.reload(),
  ]) {
    await interrupt();
    // Running it again would show first that it is starting.
    assert.match(await bench.experiment.innerText(), /Experiment\s+6 runs/);
    assert.deepEqual(await bench.download("Download the table"), table);
  }
});

pageTest("what is being typed or pasted, and the format, survive a change of tab and a reload", async (open) => {
  const bench = await open(TOWN);
  const [rows, pasted] = [bench.field("Rows of attribute, value and frequency"), "Pet, Cat, 40%\nPet, Dog"];
  await bench.tab("Files");
  await bench.choose("Format", "CSV for Excel, with commas");
  await bench.tab("Attributes");
  await bench.press("From a spreadsheet");
  await rows.fill(pasted);
  await bench.tab("Profiles");
  await bench.tab("Attributes");
  assert.equal(await rows.inputValue(), pasted);
  const openNames = async () => {
    await bench.unfold("Name");
    await bench.press("Your own names");
  };
  await openNames();
  await bench.field("Last names").pressSequentially("Li\nWu");
  await bench.page.reload();

  await bench.tab("Attributes");
  assert.equal(await rows.inputValue(), pasted);
  await openNames();
  assert.equal(await bench.field("Last names").inputValue(), "Li\nWu");
  await bench.page.evaluate(() => {
    const address = URL.createObjectURL;
    URL.createObjectURL = (blob) => address((self.saved = blob));
  });
  await bench.tab("Files");
  assert.match((await bench.download(/^Download users.csv/)).toString(), /^\ufeffid,/);
  assert.equal(await bench.page.evaluate(() => self.saved.type), "text/csv");
});
