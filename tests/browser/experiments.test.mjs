// The Experiment view, and scoring one's own method.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

import { unzipSync } from "fflate";

import { writtenBy } from "./support/command.mjs";
import { assertSameFiles, eventually, file, generate, pageTest, seriousFaults, shows } from "./support/workbench.mjs";

const LFR = "set=network.model:lfr&preset=campus";
const FLAGS = ["--preset=campus", "--set=network.model=lfr"];
const sweep = (...flags) => writtenBy(process.env.THRONG, "sweep", ...FLAGS, ...flags);

pageTest("an experiment gives the command's table and data sets, and its link gives it again", async (open, site) => {
  const bench = await open({ url: `${site.url}#${LFR}` });
  await bench.tab("Measures");
  await bench.press("Run an experiment");
  for (const [name, number] of [["To", 0.7], ["Steps", 3], ["Seeds", 2]]) await bench.type(name, number);
  await shows(bench.experiment, /Experiment\s+6 runs[^]*Louvain\s+Leiden\s+CIDLPA/);
  assert.deepEqual(await seriousFaults(bench.page), []);
  const flags = ["--vary=network.mixing=0.1,0.4,0.7", "--seeds=2"];
  const table = sweep(...flags)["sweep.csv"].toString();
  assert.equal((await bench.download("Download the table")).toString(), table);
  const files = Object.entries(unzipSync(await bench.download("Download every data set")));
  assertSameFiles(Object.fromEntries(files.map(([name, bytes]) => [name, Buffer.from(bytes)])), sweep(...flags, "--keep"));

  await bench.choose("Measure", "Modularity");
  assert.match((await bench.download("Save Modularity by Mixing as SVG")).toString(), /<polygon/);
  await bench.press("Copy link");
  const other = await open({ url: bench.page.url() });
  await shows(other.experiment, /Experiment\s+6 runs/);
  await other.press("Show Modularity by Mixing as a table");
  const [columns, ...rows] = table.split("\n").map((line) => line.split(","));
  const [first, second] = rows.map((row) => Number(row[columns.indexOf("modularity")]));
  const figures = [(first + second) / 2, Math.min(first, second), Math.max(first, second)].map((figure) => Number(figure.toFixed(3)));
  assert.equal(await other.experiment.getByRole("cell").first().innerText(), `${figures[0]} (${figures[1]} to ${figures[2]})`);
  await other.press("Close the experiment");
  await other.settled();
});

pageTest("an experiment fills in, can be cancelled and taken up again, and names what it cannot do", async (open, site) => {
  const bench = await open({ url: `${site.url}#vary=network.mixing&seeds=100&${LFR}` });
  const finished = async () => Number((await bench.experiment.innerText()).match(/(\d+) of 900/)[1]);
  await eventually(async () => assert.ok((await finished()) > 3));
  await bench.experiment.getByRole("button", { name: "Cancel" }).click();
  await shows(bench.experiment, /\d+ of 900 runs/);
  const kept = await finished();
  assert.equal((await bench.download("Download the table")).toString().trim().split("\n").length, kept + 1);
  // The varied setting itself only moves the upright line.
  await bench.type("Mixing", 0.5);
  await bench.done();
  assert.equal(await finished(), kept);
  await bench.press("Run");
  await eventually(async () => assert.ok((await finished()) > kept + 1));

  await bench.type("To", 2);
  await shows(bench.experiment, /Must be a number from 0 to 1, not 1\.05 \(with network.mixing=1.05\)/);
  await bench.choose("Vary", "Users");
  await bench.type("To", 50000);
  await shows(bench.experiment, /0 of 700 runs\s+Run/);
});

pageTest("the lesson's experiment bears out its words", async (open, site) => {
  const bench = await open({ url: `${site.url}#step=4&lesson=hidden-communities` });
  await bench.press("Reveal");
  await eventually(() => shows(bench.experiment, /Experiment\s+27 runs/));
  await bench.press(/NMI.* as a table$/);
  const scores = async (x) => (await bench.experiment.getByRole("row", { name: new RegExp(`^${x} `) }).getByRole("cell").allInnerTexts()).map(parseFloat);
  assert.deepEqual((await scores(0.2)).map((score) => score < 0.1), [true, true, true]);
  assert.deepEqual((await scores(0.9)).map((score) => score > 0.8), [true, true, true]);
  await bench.press("Next");
  await bench.graph.waitFor();
});

pageTest("a dropped result gets the command's scores, and its misplaced users show", async (open, site) => {
  const bench = await open({ url: `${site.url}#${LFR}` });
  const truth = generate(...FLAGS)["users.csv"].toString();
  const [columns, ...rows] = truth.trim().split("\n").map((line) => line.split(","));
  // Every fiftieth user is put with the others of their kind.
  const found = "id,community\n" + rows.map((row, at) => `${row[0]},c${at % 50 ? row[columns.indexOf("community")] : "x"}`).join("\n");
  const folder = mkdtempSync(join(tmpdir(), "throng-"));
  const paths = Object.entries({ "users.csv": truth, "found.csv": found }).map(([name, text]) => (writeFileSync(join(folder, name), text), join(folder, name)));
  const scores = JSON.parse(execFileSync(process.env.THRONG, ["score", ...paths], { stdio: "pipe" }));
  await bench.drop([paths[1]]);
  rmSync(folder, { recursive: true });

  const card = bench.page.getByRole("group", { name: "Your method's scores" });
  const [nmi, ami, ari, overlapping] = ["nmi", "ami", "ari", "overlapping_nmi"].map((key) => Number(scores[key].toFixed(3)));
  await shows(card, new RegExp(`NMI\\s+${nmi}\\s[^]*AMI\\s+${ami}\\s[^]*ARI\\s+${ari}\\s[^]*NMI\\s+${overlapping}\\s[^]*Misplaced\\s+24\\s`));
  await shows(bench.page.locator(".caption"), /the 24 users whom found.csv puts in the wrong community/);
  const inColour = async () => {
    const { dots } = await bench.drawing();
    // The faint dots are drawn first.
    return dots.filter((dot) => dot.colour !== dots[0].colour).length;
  };
  assert.equal(await inColour(), 24);
  await bench.field("Show the misplaced").uncheck();
  assert.ok((await inColour()) > 1000);

  await bench.type("Mixing", 0.5);
  await card.waitFor({ state: "hidden" });
  await bench.press("Undo");
  await bench.pick(file("other.csv", "id,community\nann,1\nbob,2"), "Score your method");
  await shows(bench.page.getByRole("alert"), /other.csv: it names no user of the ground truth/);
  await bench.press("Use as the communities");
  await bench.done();
  await eventually(async () => assert.equal((await bench.recipe()).communities.name, "found.csv"));
});

pageTest("the gallery's experiment has the table of the plain command", async (open) => {
  const bench = await open({ isFirstVisit: true });
  await bench.press("Gallery");
  await bench.page.getByRole("link", { name: "Plot NMI against mixing" }).click();
  await shows(bench.experiment, /Experiment\s+24 runs/);
  const vary = "--vary=network.mixing=0.1,0.2,0.3,0.4,0.5,0.6,0.7,0.8";
  const files = writtenBy(process.env.THRONG, "sweep", "--set=network.model=lfr", "--set=people.invent=false", vary, "--seeds=3");
  assert.equal((await bench.download("Download the table")).toString(), files["sweep.csv"].toString());
});
