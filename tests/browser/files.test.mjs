// Opening the files that people have.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";

import { strToU8, zipSync } from "fflate";

import { assertSameFiles, data, file, generate, needsData, pageTest, shows } from "./support/workbench.mjs";

const preview = (bench) => bench.page.getByRole("group", { name: "What was read" });

function workbook(rows) {
  const xml = (tag, content) => strToU8(`<${tag} xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships">${content}</${tag}>`);
  const cells = (row) => row.map((cell) => `<c t="inlineStr"><is><t>${cell}</t></is></c>`).join("");
  const relation = (kind, target) => `<Relationship Id="r1" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/${kind}" Target="${target}"/>`;
  return zipSync({
    "_rels/.rels": xml("Relationships", relation("officeDocument", "xl/workbook.xml")),
    "xl/workbook.xml": xml("workbook", '<sheets><sheet name="Links" sheetId="1" r:id="r1"/></sheets>'),
    "xl/_rels/workbook.xml.rels": xml("Relationships", relation("worksheet", "worksheets/one.xml")),
    "xl/worksheets/one.xml": xml("worksheet", `<sheetData>${rows.map((row) => `<row>${cells(row)}</row>`).join("")}</sheetData>`),
  });
}

pageTest("every shared network opens in the page with its users and links", needsData, async (open) => {
  const bench = await open();
  const rows = readFileSync(data("expected.tsv"), "utf8").trim().split("\n").slice(1).map((line) => line.split("\t"));
  for (const [name, users, links] of rows.filter(([name]) => !name.includes("knodes"))) {
    await bench.drop([data(name)]);
    await shows(bench.steps, new RegExp(name.split("/")[1]));
    await bench.done();
    const pairs = Number(links).toLocaleString("en");
    await shows(preview(bench), new RegExp(`: ${Number(users).toLocaleString("en")} users, (${pairs} links,|[\\d,]+ links between ${pairs} pairs, directed)`));
  }
});

pageTest("spreadsheets, matrices and gzip open by their content", async (open) => {
  const bench = await open();
  for (const [bytes, summary] of [
    [workbook([["From", "To"], ["Ada", "Bo"], ["Bo", "Cy"]]), /Link list: 3 users, 2 links/],
    [gzipSync(",a,b,c,d\na,0,1,1,0\nb,1,0,1,0\nc,1,1,0,0\nd,0,0,0,0\n"), /Adjacency matrix: 4 users, 3 links, undirected/],
    [Buffer.from("\ufeffQuelle\tZiel\r\nJörg\tZoë\r\n", "utf16le"), /2 users, 1 link,[^]*Jörg\s+Zoë/],
  ]) {
    await bench.pick({ name: "data.bin", mimeType: "text/plain", buffer: Buffer.from(bytes) });
    await shows(preview(bench), summary);
  }
});

pageTest("the preview says what was understood, and the user corrects it", async (open) => {
  const bench = await open();
  await bench.pick(file("mail.csv", "id,from,to,cc,size\n1,a,b,c,10\n2,b,a,c,20\n3,a,a,d,5\n"));
  await shows(preview(bench), /2 users, 1 link, undirected, 1 loop dropped, 1 duplicate merged[^]*id\s+not used\s+from\s+source\s+to\s+target/);
  await bench.press("Correct the reading");
  await bench.type("Target column", "cc");
  await bench.type("Weight column", "size");
  await bench.choose("Direction", "Directed");
  await shows(preview(bench), /4 users, 3 links, directed, weighted/);
  assert.match((await bench.downloadAll())["links.csv"].toString(), /^source,target,weight,input_weight\na,c,[\d.]+,10\n/);
});

pageTest("the likely readings of an unclear table stand side by side, and one click picks one", async (open) => {
  const bench = await open();
  const survey = "name,like1,like2,like3,avoid1,avoid2,avoid3\nIvo,Kai,Lea,,Mo,,\nKai,Lea,,,Mo,Ivo,\nLea,Ivo,,,,,\nMo,Lea,,,Kai,,\n";
  await bench.pick(file("survey.csv", survey));
  const readings = bench.page.getByRole("group", { name: "Ways to read the file" }).getByRole("button");
  await shows(readings.first(), /^4 users, \d links/);
  const [one, other] = await Promise.all([0, 1].map((at) => readings.nth(at).boundingBox()));
  assert.equal(one.y, other.y);
  await readings.filter({ hasText: /4 users, 4 links.*"like1"/ }).click();
  await shows(preview(bench), /Lists of friends: 4 users, 5 links between 4 pairs, directed/);
  assert.equal(await readings.count(), 0);
  assert.equal((await bench.recipe()).network.target, "like1");
});

pageTest("the column that users are joined on is named and can be changed, and a doubt is shown", async (open) => {
  const bench = await open();
  await bench.pick([file("net.csv", "from,to\na,b\nb,c\nc,A\n"), file("users.csv", "id,twin,age\na,b,1\nb,c,2\nc,a,3\n")]);
  await shows(preview(bench), /differ only in case[^]*joined on its column "id"/);
  await bench.press("Correct the reading");
  await bench.type("Users are joined on", "twin");
  await shows(preview(bench), /joined on its column "twin"/);
});

pageTest("a file of several relations gets a question, which a setting answers too", needsData, async (open) => {
  const bench = await open();
  await bench.pick(data("networks/Padgett_Florentine_Families.paj"));
  await shows(bench.steps, /holds 2 relations; which should be read: "Marital" or "Business"\?/);
  await bench.press("Correct the reading");
  await bench.type("Sheet or relation", "Marital");
  await shows(bench.status, /^16 users, 20 links/);
});

pageTest("a table of users gives labels, and an attribute gives the communities", needsData, async (open) => {
  const bench = await open();
  const [links, users] = ["edges", "nodes"].map((kind) => data(`networks/asoiaf-book1-${kind}.csv`));
  await bench.drop([users, links]);
  await shows(preview(bench), /Users have Label/);
  await bench.type("Find a user", "Arya St");
  await shows(bench.card, /^Arya Stark/);
  await bench.press("Close the card");
  for (const [layout, ...flags] of [["GraphML", "--format=graphml"], ["GEXF", "--format=gexf"], ["CSV for Excel, with semicolons", "--out-separator=semicolon"]]) {
    await bench.tab("Files");
    await bench.choose("Format", layout);
    assertSameFiles(await bench.downloadAll(), generate("--graph", links, "--users", users, ...flags));
  }

  await bench.pick(data("networks/polbooks.gml"));
  await shows(bench.status, /^105 users/);
  await bench.tab("Communities");
  await bench.choose("Method", "From a loaded attribute");
  await bench.type("Attribute", "value");
  await shows(bench.status, /^105 users, 441 links, 3 communities$/);
  await bench.tab("Measures");
  await shows(bench.results, /Transitivity\s+0\.348\s+How often[^]*NMI of Louvain\s+0\.\d+[^]*Degree distribution/);
});

pageTest("the arrays for graph learning have the chosen label", async (open) => {
  const bench = await open({ isFirstVisit: true });
  await bench.tab("Files");
  await bench.choose("Format", "NumPy, for graph learning");
  await bench.choose("Label to predict", "Occupation");
  assertSameFiles(await bench.downloadAll(), generate("--preset=town", "--format=npz", "--label=Occupation"));
});

pageTest("attributes are pasted from a spreadsheet", async (open) => {
  const bench = await open();
  await bench.tab("Attributes");
  await bench.press("From a spreadsheet");
  await bench.field("Rows of attribute, value and frequency").fill("Pet\tCat\t12,5%\n\tDog\t87,5%\n");
  await bench.press("Use these");
  await shows(bench.steps, /Pet\s+Cat, Dog/);
  assert.match((await bench.downloadAll())["frequencies.csv"].toString(), /ALL,Pet,Cat,125,/);
});
