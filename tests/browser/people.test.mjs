// Believable people in the page: the town, rules, dials, names, learning, and a file's own columns.
import assert from "node:assert/strict";

import { assertSameFiles, eventually, file, generate, pageTest, shows } from "./support/workbench.mjs";

const FIRST_VISIT = { isFirstVisit: true };

async function users(bench) {
  const [header, ...rows] = (await bench.downloadAll())["users.csv"].toString().trim().split("\n").map((line) => line.split(","));
  return rows.map((row) => Object.fromEntries(header.map((name, at) => [name, row[at]])));
}

pageTest("the page opens on the town, whose people can be found by name", async (open) => {
  const bench = await open(FIRST_VISIT);
  assertSameFiles(await bench.downloadAll(), generate("--preset=town"));
  await shows(bench.legend, /Young families[^]*Students/);
  const someone = (await users(bench))[500];
  await bench.type("Find a user", someone.Email);
  await shows(bench.card, new RegExp(`^${someone.Name}[^]*drawn to suit Gender and Age[^]*Income\\s+${someone.Income}`));
  await bench.tab("Users");
  await bench.press("Income");
  await shows(bench.results.locator("tbody tr").first(), new RegExp(`\\t${Math.min(...(await users(bench)).map((user) => user.Income))}\\t`));
  await bench.tab("Report");
  await shows(bench.results, /None: in each community[^]*The rules of Occupation moved[^]*Never Retired where Age is up to 57\s+Nobody breaks it/);
});

pageTest("links follow the users, and too few are warned of beside their field", async (open) => {
  const bench = await open(FIRST_VISIT);
  await bench.type("Users", 2000);
  await shows(bench.status, /^2,000 users, 14,000 links/);
  await bench.type("Links", 900);
  await shows(bench.steps, /the network falls into pieces/);
  await bench.press("Give users 14 friends on average");
  await shows(bench.status, /^2,000 users, 14,000 links/);
  assert.doesNotMatch(await bench.steps.innerText(), /falls into pieces/);
});

pageTest("a dial is turned by its slider or its box, and says what it reached", async (open) => {
  const bench = await open(FIRST_VISIT);
  await bench.tab("Attributes");
  await bench.unfold("Gender");
  await bench.field("Slider: How alike friends are").fill("0.6");
  await shows(bench.steps, /Now 0.6/);
  await bench.steps.getByRole("textbox", { name: "How alike friends are" }).fill("-0.9");
  await shows(bench.steps, /Now -0.2\d/);
  await bench.tab("Report");
  await shows(bench.results, /closest homophily that was found is -0.2\d+ for Gender instead of -0.9/);
});

pageTest("a rule is built as a sentence, refused with its numbers, and pasted as a table", async (open) => {
  const bench = await open(FIRST_VISIT);
  await bench.tab("Attributes");
  await bench.unfold("Neighbourhood");
  await bench.press("Add rule");
  await bench.type("Age from", 60);
  await bench.choose("What the rule asks", "never occurs");
  await shows(bench.steps, /Never Oakfield where Age is 60 or more\s+Nobody breaks it[^]*Neighbourhood by Age/);
  assert.ok(!(await users(bench)).some((user) => user.Neighbourhood === "Oakfield" && user.Age >= 60));
  await bench.type("Age from", 20);
  await shows(bench.steps, /"Oakfield" needs 210 users, but only 25 may have it/);
  await bench.press(/^Remove Never Oakfield/);

  await bench.press("Paste a cross-table");
  await bench.field("Counts or shares, with an earlier attribute down the side").fill("Age\tCollege Hill\tOld Town\n18-22\t3\t1");
  await bench.press("Use these");
  await shows(bench.steps, /A cross-table by "Age"/);
  const young = (await users(bench)).filter((user) => user.Age <= 22);
  assert.ok(young.filter((user) => user.Neighbourhood === "College Hill").length > 0.6 * young.length);
});

pageTest("an attribute becomes a number, and names come from a pasted list", async (open) => {
  const bench = await open(FIRST_VISIT);
  await bench.tab("Attributes");
  await bench.press("Add attribute");
  await bench.choose("Values are", "Numbers");
  await bench.type("Quantiles", "150, 170, 140");
  await shows(bench.steps, /fall from 170 to 140/);
  await bench.type("Quantiles", "150, 170, 200");
  await bench.unfold("Name");
  await bench.press("Your own names");
  await bench.field("Last names").fill("Öberg\n<b>Li</b>");
  await bench.field("Last names").blur();
  await eventually(async () => {
    const all = await users(bench);
    assert.ok(all.every((user) => / (Öberg|<b>Li<\/b>)$/.test(user.Name) && /\.(oberg|blib)\d*@/.test(user.Email)));
    assert.equal(all.map((user) => Number(user["Attribute 12"])).sort((a, b) => a - b)[500], 170);
  });
});

pageTest("attributes are learnt from a survey", async (open) => {
  const bench = await open(FIRST_VISIT);
  const row = (at) => `p${at}@mail.test,${10 + (at % 60)},${at % 60 < 20 ? "cat" : "dog"}\n`;
  await bench.tab("Attributes");
  await bench.press("Learn from a table");
  await bench.pick(file("survey.csv", `contact,age,pet\n${Array.from({ length: 600 }, (_, at) => row(at)).join("")}`), "Open a survey");
  await bench.acceptColumns();
  await shows(bench.page.getByRole("complementary", { name: "Notices" }), /Learnt "age" and "pet"[^]*identify people: "contact"/);
  assert.ok((await users(bench)).every((user) => user.pet === (user.age < 30 ? "cat" : "dog")));
});

pageTest("a file's own columns come first, and what is invented says so until it is turned off", async (open) => {
  const bench = await open(FIRST_VISIT);
  const ids = Array.from({ length: 40 }, (_, at) => at);
  await bench.pick([
    file("links.csv", `from,to\n${ids.map((at) => `u${at},u${(at + 2) % 40}\n`).join("")}`),
    file("users.csv", `id,Gender,height\n${ids.map((at) => `u${at},${at % 2 ? "m" : "f"},${150 + at}\n`).join("")}`),
  ]);
  await shows(bench.status, /^40 users/);
  assert.deepEqual((await bench.field("Colour").locator("option").allInnerTexts()).slice(1, 4), ["Gender", "height", "Age (invented)"]);
  await bench.choose("Colour", "Gender");
  await shows(bench.legend, /^f\s+\(20\)\s+m\s+\(20\)/);
  await bench.type("Find a user", "u7");
  await shows(bench.card, /^u7[^]*From your file\s+Gender\s+m\s+height\s+157\s+Invented\s+Name/i);
  await bench.tab("Measures");
  await shows(bench.results, /Assortativity of Gender\s+1\s[^]*Assortativity of height, by rank/);
  await bench.tab("Users");
  await shows(bench.results.locator("thead"), /^id\s+input_Gender\s+height\s+Name\s+invented/);

  await bench.field("Invent attributes").uncheck();
  await shows(bench.results.locator("thead"), /^id\s+Gender\s+height\s+community/);
  assert.deepEqual(Object.keys((await users(bench))[0]), ["id", "community", "degree", "authority", "role", "class", "Gender", "height"]);
});
