// The steps: editing the recipe, and what happens to bad input.
import assert from "node:assert/strict";

import { assertSameFiles, data, file, generate, needsData, pageTest, shows } from "./support/workbench.mjs";

const MEDICI = ["DefaultConfig.xml", "1kby30k.csv", "1kby30k_communities.csv"];

pageTest("an empty recipe gives what the command makes by default", async (open) => {
  const bench = await open();
  assert.match(await bench.done(), /^1,000 users, [\d,]+ links, \d+ communities$/);
  assertSameFiles(await bench.downloadAll(), generate());
});

pageTest("MEDICI's own files, dropped together, give the command's bytes", needsData, async (open) => {
  const bench = await open();
  const [config, graph, communities] = MEDICI.map((name) => data(`medici/${name}`));
  await bench.drop([communities, config, graph]);
  await shows(bench.status, /^1,000 users, 24,962 links, 10 communities$/);
  const flags = [config, "--graph", graph, "--communities", communities];
  assertSameFiles(await bench.downloadAll(), generate(...flags));

  await bench.tab("Files");
  assert.ok((await bench.download(/^Download links.csv/)).equals(generate(...flags)["links.csv"]));
  await bench.choose("Format", "MEDICI");
  assertSameFiles(await bench.downloadAll(), generate(...flags, "--format", "medici"));
});

pageTest("MEDICI's larger files run too", needsData, async (open) => {
  const bench = await open();
  for (const [size, users] of [["1knodes_10kedges", "1,000"], ["10knodes_100kedges", "9,999"], ["50knodes_250kedges", "49,999"]]) {
    await bench.pick([data(`medici/graph_edges_${size}.csv`), data(`medici/graph_edges_communities_${size}.csv`)]);
    await shows(bench.status, new RegExp(`^${users} users, (9,121|97,948|248,525) links, 10 communities$`));
  }
});

pageTest("attributes and values are renamed, moved and removed without breaking profiles", async (open) => {
  const bench = await open();
  await bench.preset("MEDICI classic");
  await bench.tab("Attributes");
  await bench.unfold("Age");
  await bench.type("Attribute name", "Years");
  await bench.type("Name of value 3", "middle");
  await bench.press("Move middle up");
  await bench.press("Remove 18-25");
  await bench.press("Move Years down");
  await bench.press("Remove Religion");
  await bench.press("Add attribute");
  await bench.type("Attribute name", "Pet");
  await bench.press("Add value");
  await bench.done();

  const files = await bench.downloadAll();
  const { attributes, profiles } = JSON.parse(files["recipe.json"]).people;
  assert.match(files["users.csv"].toString(), /^id,Gender,Years,Residence,Marital Status,.*,Pet,community/);
  assert.deepEqual(attributes[1].values.slice(0, 2).map((value) => value.name), ["middle", "26-35"]);
  assert.deepEqual([profiles[0].values.Years, profiles[2].values.Years, profiles[0].values.Religion], ["middle", undefined, undefined]);
  assert.equal(attributes.at(-1).values.length, 3);
});

pageTest("profiles are edited, assigned beside the communities' sizes, and generated", async (open) => {
  const bench = await open();
  await bench.preset("MEDICI classic");
  await bench.tab("Communities");
  await bench.type("Number of communities", 11);
  await shows(bench.status, /11 communities/);
  await bench.tab("Profiles");
  await shows(bench.page.getByRole("group", { name: "Profiles of the communities" }), /^0\s+\(\d+ users\)/);

  const before = (await bench.downloadAll())["users.csv"];
  await bench.press("Edit the profile of community 10");
  await bench.type("Profile name", "Eleventh");
  await bench.done();
  assert.ok((await bench.downloadAll())["users.csv"].equals(before), "taking over a generated profile changed the users");

  await bench.steps.getByLabel("Age", { exact: true }).selectOption("76-85");
  await bench.choose("Profile of community 0", "Eleventh");
  await bench.press("Move Eleventh up");
  await bench.press("Remove Profile 2");
  await bench.press("Add profile");
  await bench.done();
  const files = await bench.downloadAll();
  assert.match(files["communities.csv"].toString(), /\n0,\d+,Eleventh,\d+\n1,\d+,generated,\d+\n2,\d+,Profile 1,/);
  assert.equal(JSON.parse(files["recipe.json"]).people.profiles.find(({ name }) => name === "Eleventh").values.Age, "76-85");
});

pageTest("the class rule is edited", async (open) => {
  const bench = await open();
  await bench.tab("Attributes");
  await bench.press("A label to predict");
  await bench.press("Remove the condition on Age");
  await bench.press("Remove the condition on Residence");
  await shows(bench.steps, /The label is YES for 500 users/);
  await bench.steps.getByLabel("male", { exact: true }).check();
  await shows(bench.steps, /The label is YES for 1,000 users/);
});

pageTest("bad input is explained at its field, and the last good result stays", async (open) => {
  const bench = await open();
  await bench.preset("MEDICI classic");
  const good = await bench.downloadAll();
  const staysWith = async (message) => {
    await shows(bench.steps, message);
    await shows(bench.status, /1,000 users, 10,000 links, 10 communities/);
  };

  await bench.type("Users", "many");
  await staysWith(/Must be a whole number from 1 to 10,000,000, not "many"/);
  await bench.type("Users", 10);
  await staysWith(/more links \(10,000\) than pairs: 10 users can have at most 45/);
  assert.equal(await bench.field("Links").getAttribute("aria-invalid"), "true");
  await bench.press("Undo");

  await bench.pick(file("links.csv", "1;2\n2;3\n3\n4;5\n"));
  await staysWith(/links\.csv, line 3: a link needs two users/);
  await bench.press("Undo");

  const recipe = JSON.parse(good["recipe.json"]);
  recipe.people.profiles[3].values.Gender = "femal";
  await bench.pick(file("recipe.json", recipe), "Import a recipe");
  await bench.state("refused");
  await bench.press("Show");
  await staysWith(/"Profile 3" has the unknown value "femal" for "Gender"; did you mean "female"\?/);
  await bench.press("Undo");

  await bench.tab("Attributes");
  await bench.unfold("Gender");
  await bench.type("Share of male, %", 25);
  await staysWith(/The frequencies of "Gender" add up to 75%, not 100%/);
  await bench.press("Normalise");
  await bench.done();
  assert.match((await bench.downloadAll())["frequencies.csv"].toString(), /ALL,Gender,male,333,/);
});

pageTest("users missing from a community file are counted in a warning", async (open) => {
  const bench = await open();
  await bench.pick([file("net.csv", "1;2\n2;3\n4;5\n5;6\n"), file("communities.csv", "1;0\n2;0\n4;1\n")]);
  await shows(bench.status, /^6 users, 4 links, 2 communities$/);
  await bench.tab("Report");
  await shows(bench.results, /3 users missing from the communities joined the one most common among their neighbours/);
});

pageTest("a recipe is exported, reset, undone, redone and imported", async (open) => {
  const bench = await open();
  await bench.type("Users", 1234);
  await shows(bench.status, /^1,234 users/);
  const exported = await bench.download("Export the recipe");
  await bench.press("Reset to defaults");
  await shows(bench.status, /^1,000 users/);
  await bench.page.keyboard.press("Control+z");
  await shows(bench.status, /^1,234 users/);
  await bench.press("Redo");
  await shows(bench.status, /^1,000 users/);
  assert.equal(await bench.field("Users").inputValue(), "1000");
  await bench.pick(file("mine.json", exported.toString()), "Import a recipe");
  await shows(bench.status, /^1,234 users/);
});

pageTest("a setting is only shown where it has an effect", async (open) => {
  const bench = await open();
  const shown = () => Promise.all(["Months", "Arrivals a day"].map((label) => bench.field(label).isVisible()));
  await bench.choose("Model", "Arrivals");
  await bench.field("Site").waitFor();
  assert.deepEqual(await shown(), [true, false]);
  await bench.choose("Arrivals", "At a constant rate");
  await bench.field("Arrivals a day").waitFor();
  assert.deepEqual(await shown(), [false, true]);
});
