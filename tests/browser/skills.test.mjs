// Skills.
import assert from "node:assert/strict";

import { pageTest, shows } from "./support/workbench.mjs";

const PASTED = "A square of shares, with or without the skills' names";

pageTest("skills are added and named, and the grid keeps its halves consistent", async (open) => {
  const bench = await open();
  await bench.tab("Activity");
  await bench.field("Give users skills").check();
  await bench.press("Add skill");
  await bench.type("Name of skill 6", "Rust");
  await bench.type("Users with Rust", 0.2);
  await bench.type("Java also with Rust", 0.5);
  assert.equal(await bench.field("Rust also with Java").inputValue(), "0.2");
  await bench.type("Rust also with Java", 0.9);
  await shows(bench.steps, /at most 0\.4 of those with "Rust" can hold "Java"/);
  await bench.type("Rust also with Java", 7);
  await shows(bench.steps, /must be a number from 0 to 1/);
  await bench.press("Remove C++");
  await bench.done();

  await bench.press("How close the skills came");
  await shows(bench.results.getByRole("tabpanel"), /^Skills that go together[^]*Requested matrix[^]*Achieved minus requested[^]*Convergence/);
  const { endorsements } = JSON.parse((await bench.downloadAll())["report.json"]);
  assert.deepEqual([endorsements.skills.at(-1), endorsements.conflicts, endorsements.requested[1][4]], ["Rust", [], 0.5]);
});

pageTest("a matrix is pasted; a ragged one is refused, and an impossible one named", async (open) => {
  const bench = await open();
  await bench.preset("A professional network");
  await bench.tab("Activity");
  await bench.press("From a spreadsheet");
  for (const [rows, message] of [
    ["0.1\t0.2\n0.3\n", /line 2: the row has 1 number, but a matrix of 2 rows needs 2/],
    ["0.1\t20\n0.3\t0.1\n", /line 1: "20" is not a share from 0 to 1/],
    ["\tRust\tGo\nRust\t50%\t90%\nGo\t10%\t20%\n", /The row of "Rust" says that 45% of users also hold "Go"/],
  ]) {
    await bench.field(PASTED).fill(rows);
    await bench.press("Use these");
    await shows(bench.page.locator("body"), message);
  }
  // The two halves disagree, and the nearest result moves both skills' own shares too.
  assert.equal(await bench.steps.locator("td.conflict").count(), 4);
});

pageTest("the graph shows a skill with its arcs, and the card a user's skills", async (open) => {
  const bench = await open();
  await bench.preset("A professional network");
  await shows(bench.status, /^1,493 users/);
  const arcs = (await bench.downloadAll())["endorsements.csv"].toString().split("\n").filter((line) => line.endsWith(",Java"));
  await bench.choose("Colour", "Skill: Java");
  await bench.tab("Time");
  await shows(bench.legend, /Holds the skill\s*\(118\)/);
  await shows(bench.page.getByRole("group", { name: "Timeline" }), new RegExp(`1,493 users, ${arcs.length} links`));
  const holder = arcs[0].split(",")[1];
  await bench.type("Find a user", holder);
  await shows(bench.card, new RegExp(`Java \\(${arcs.filter((arc) => arc.split(",")[1] === holder).length} endorsements?\\)`));
});
