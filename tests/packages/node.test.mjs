// The package for JavaScript in Node: its rows, inputs, errors, memory and types.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";

import { ROOT } from "../browser/support/site.mjs";
import { fit, generate, learn, PACKAGE, PROJECT, QUIET, score, ThrongError } from "./installed.mjs";

const text = (bytes) => new TextDecoder().decode(bytes);
const printed = (...words) => JSON.parse(execFileSync(process.env.THRONG, words, { stdio: "pipe" }));

function saved(data, name) {
  const folder = join(PROJECT, name);
  mkdirSync(folder, { recursive: true });
  for (const [file, bytes] of data.files()) writeFileSync(join(folder, file), bytes);
  return (file) => join(folder, file);
}

test("rows are plain objects with the values of the format json", async () => {
  const data = await generate("social-app", { users: 200, ...QUIET });
  const whole = JSON.parse(text(data.files("json").get("network.json")));
  assert.deepEqual(data.users, whole.nodes);
  assert.deepEqual(data.links, whole.edges);
  // That format leaves out blanks and the time zone.
  const inFull = (row) => ({ parent: null, text: null, ...row, created_at: `${row.created_at}Z` });
  assert.deepEqual(data.table("posts"), whole.graph.posts.map(inFull));
  assert.deepEqual(data.report, JSON.parse(text(data.files().get("report.json"))));
});

test("booleans, blanks, huge ids and odd headings survive", async () => {
  const attributes = [{ name: "__proto__", values: ["true", "false"], blank: 0.5 }];
  const { users } = await generate({ people: { attributes } }, { graph: "source,target\n9007199254740993,1\n1,2\n2,3\n", ...QUIET });
  assert.deepEqual(users.map((user) => user.id), ["1", "2", "3", "9007199254740993"]);
  assert.deepEqual(new Set(users.map((user) => Object.getOwnPropertyDescriptor(user, "__proto__").value)), new Set([true, false, null]));
});

test("links match their users whatever the ids, and a caller's values keep their types", async () => {
  const long = await generate("campus", { graph: "1,2\n1,1234567890123456789\n", ...QUIET });
  assert.deepEqual(long.links.map((link) => link.source), ["1", "1"]);
  const users = [{ id: "a", zip: "10001", tags: ["x"] }, { id: "b", zip: "10002", tags: ["x", "y"] }];
  for (const given of [{ graph: [["a", "b"]], users }, { graph: { nodes: users, links: [{ source: "a", target: "b" }] } }]) {
    const data = await generate("campus", { ...given, ...QUIET });
    assert.deepEqual(data.users.map(({ id, zip, tags }) => ({ id, zip, tags })), users);
  }
});

test("an earlier result is still whole after later ones, and after its input was reused", async () => {
  const bytes = new TextEncoder().encode("a,b\nb,c\nc,d\n");
  const [first, second] = await Promise.all([generate("campus", { graph: bytes, ...QUIET }), generate("karate")]);
  bytes.fill(0);
  assert.deepEqual([first.users.length, second.users.length, first.links.length, second.report.links], [4, 34, 3, 78]);
});

test("a graph comes in every form, and ids that were strings stay strings", async () => {
  const pairs = [["1", "2", 0.5], ["2", "3", 1.25], ["3", "1", 2]];
  const links = pairs.map(([source, target, weight]) => ({ source, target, weight }));
  const csv = `source,target,weight\n${pairs.join("\n")}`;
  writeFileSync(join(PROJECT, "three.csv"), csv);
  const files = [csv, new Blob([csv]), join(PROJECT, "three.csv"), pathToFileURL(join(PROJECT, "three.csv"))];
  for (const graph of [pairs, links, { nodes: ["1", "2", "3"].map((id) => ({ id })), links }, ...files]) {
    const data = await generate("campus", { graph, directed: true, ...QUIET });
    const id = files.includes(graph) ? Number : String;
    assert.deepEqual(data.links.map((link) => [link.source, link.target, link.input_weight]), pairs.map(([a, b, weight]) => [id(a), id(b), weight]));
  }
  const named = await generate("campus", { graph: files[2], ...QUIET });
  writeFileSync(join(PROJECT, "three.json"), JSON.stringify(named.recipe));
  assert.deepEqual((await generate(join(PROJECT, "three.json"), QUIET)).users, named.users);
});

test("learn, fit and score give what the command prints", async () => {
  const data = await generate("town", { users: 300, ...QUIET });
  const path = saved(data, "town");
  const learnt = await learn(data.users, { drop: "Age", minGroup: 9 });
  assert.deepEqual(learnt, printed("learn", path("users.csv"), "--drop=Age", "--min-group=9"));
  assert.equal(learnt.columns.find((column) => column.name === "Email").is_kept, false);
  assert.deepEqual(await fit(data.links, { users: data.users, seed: 3 }), printed("fit", path("links.csv"), "--users", path("users.csv"), "--seed=3"));

  const labels = data.users.map((user) => user.Neighbourhood);
  const { nmi } = printed("score", path("users.csv"), path("users.csv"), "--community-column=Neighbourhood");
  const byId = new Map(data.users.map((user) => [user.id, user.Neighbourhood]).reverse());
  const groups = [...new Set(labels)].map((label) => data.users.filter((user) => user.Neighbourhood === label).map((user) => user.id));
  for (const truth of [data, data.users.map((user) => user.community)]) {
    for (const found of [labels, byId, [...byId], Object.fromEntries(byId), groups]) assert.equal((await score(truth, found)).nmi, nmi);
  }
  assert.ok(nmi > 0.1 && nmi < 0.9);
  data.users.reverse();
  await assert.rejects(score(data, labels), /another order/);
});

test("a bad argument gives an error with its code and cause", async () => {
  const data = await generate("karate");
  const cases = [
    [() => generate("town", { users: -5 }), "invalid-recipe", /network.users: .*not -5/],
    [() => generate("town", { users: NaN }), "invalid-request", /users: it cannot be NaN/],
    [() => generate("town", { users: 9e6, meanDegree: 20 }), "invalid-recipe", /more memory/],
    [() => generate("town", { usres: 5 }), "unknown-keyword", /did you mean "users"/],
    [() => generate("town", 50), "invalid-request", /options: they must be an object/],
    [() => generate({ users: 50 }), "invalid-request", /options come second/],
    [() => generate("town", { users: "50" }), "invalid-request", /must be a number/],
    [() => generate("twon"), "invalid-recipe", /did you mean "town"/],
    [() => generate(5), "invalid-request", /recipe: /],
    [() => generate("none.json"), "missing-file", /none.json/],
    [() => generate({ network: { model: "file", name: "none.csv" } }), "missing-file", /option graph/],
    [() => generate("town", { graph: [[1, "a"]] }), "invalid-request", /mixed types, such as 1 and "a"/],
    [() => generate("town", { graph: [[1, null]] }), "invalid-request", /position 0 lacks an id/],
    [() => generate("town", { graph: [] }), "invalid-request", /no rows/],
    [() => generate("town", { graph: { nodes: [], multigraph: true } }), "invalid-request", /multigraph/],
    [() => learn([{}, {}]), "invalid-request", /no columns/],
    [() => learn([1]), "invalid-request", /position 0 must be an object/],
    [() => fit(), "invalid-request", /graph: /],
    [() => score([1, 2], [1]), "invalid-request", /1 label, but the truth has 2/],
    [() => score(data, data.users), "invalid-request", /whole rows/],
    [async () => data.table("user"), "invalid-request", /did you mean "users"/],
    [async () => data.files("parquet"), "invalid-request", /only the command/],
  ];
  for (const [call, code, message] of cases) {
    await assert.rejects(call, (error) => (assert.match(error.message, message), error instanceof ThrongError && error.code === code));
  }
});

test("each answer to a question settles it, and warnings are told", async (running) => {
  const graph = "Ada\tBo\t1,250\nBo\tCy\t3\n";
  const question = await generate("campus", { graph }).catch((error) => error);
  assert.match(question.message, /say with the option decimal/);
  const made = await Promise.all(question.answers.map(({ options }) => generate("campus", { graph, ...options, ...QUIET })));
  assert.deepEqual(new Set(made.map((data) => data.links[0].input_weight)), new Set([1.25, 1250]));

  const [warn, heard] = [running.mock.method(console, "warn", () => {}), []];
  const { warnings } = await generate("town", { users: 50, onProgress: (activity) => heard.push(activity) });
  assert.equal(warnings[0].code, "target-not-met");
  assert.deepEqual(warn.mock.calls.map((call) => call.arguments[0]), warnings.map(({ message }) => `Throng: ${message}`));
  assert.ok(heard.includes("Linking users"));
});

test("a thousand calls in a row do not grow memory", () => {
  const input = `import { generate } from "throng-social";
    async function usedAfter(calls) {
      for (let seed = 0; seed < calls; seed++) {
        (await generate("campus", { users: 200, meanDegree: 20, seed, onWarning() {} })).links;
        await generate("campus", { users: -1 }).catch(() => {});
      }
      gc();
      gc();
      const { heapUsed, external } = process.memoryUsage();
      return heapUsed + external;
    }
    const warm = await usedAfter(100);
    console.log((await usedAfter(1000)) - warm);`;
  const growth = Number(execFileSync(process.execPath, ["--expose-gc", "--input-type=module"], { input, cwd: PROJECT }));
  assert.ok(growth < 2e6, `${growth} bytes`);
});

test("the package has its licences, no script, and types that catch mistakes", () => {
  const manifest = JSON.parse(readFileSync(join(PACKAGE, "package.json")));
  assert.deepEqual([manifest.scripts, manifest.dependencies], [undefined, undefined]);
  assert.ok(["LICENSE-MIT", "LICENSE-APACHE", "README.md"].every((name) => existsSync(join(PACKAGE, name))));
  assert.match(readFileSync(join(PACKAGE, "NOTICES.txt"), "utf8"), /^calamine /m);
  const source = `import { fit, generate, learn, score, ThrongError } from "throng-social";
    const data = await generate("town", { users: 50, mixing: 0.1 });
    const name: string = data.users[0].Name;
    const bytes: Uint8Array | undefined = data.files("csv").get("users.csv");
    await generate(await learn(data.users, { drop: ["Age"] }));
    await generate(await fit([[1, 2]], { users: data.users }));
    const nmi: number = (await score(data, [1, 2])).nmi;
    const isQuestion = (error: unknown) => error instanceof ThrongError && error.code === "question";
    // @ts-expect-error
    await generate("town", { seed: "7" });
    // @ts-expect-error
    data.user;`;
  writeFileSync(join(PROJECT, "typed.ts"), source);
  const flags = ["--noEmit", "--strict", "--module", "nodenext", "--target", "es2022", "typed.ts"];
  execFileSync(join(ROOT, "node_modules/.bin/tsc"), flags, { cwd: PROJECT, stdio: "inherit" });
});

test("with new ids, each user keeps their own values, and names come from any locale", async () => {
  const users = Array.from({ length: 30 }, (_, id) => ({ id, code: `n${id}`, friends: id ? 1 : 29 }));
  const graph = users.slice(1).map(({ id }) => [0, id]);
  const set = { "output.ids": "shuffled", "people.locale": "ja" };
  const data = await generate("town", { ...QUIET, graph, users, set });
  assert.ok(data.users.some(({ id, code }) => code !== `n${id}`));
  for (const user of data.users) {
    assert.equal(user.degree, Number(user.friends));
    assert.doesNotMatch(user.Name, /[a-z]/);
  }
});

test("a mapping says that it is for the files", async () => {
  const data = await generate("karate", { ...QUIET, set: { "output.tables": { users: "accounts" } } });
  assert.match(data.notes.join(" "), /apply only to the files/);
  assert.throws(() => data.table("accounts"), /no table "accounts".*apply only to the files/);
  assert.ok(data.files("csv").has("accounts.csv"));
});
