// The package for JavaScript in Chromium, and the code that the page offers for a recipe.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import { build, createServer } from "vite";

import { launch } from "../browser/support/browser.mjs";
import { generatedBy } from "../browser/support/command.mjs";
import { ROOT, serve } from "../browser/support/site.mjs";
import { linkTo, pageTest, seriousFaults } from "../browser/support/workbench.mjs";
import { PROJECT } from "./installed.mjs";

const pageWith = (specifier) => `<!doctype html><link rel="icon" href="data:,"><script type="module">
  import { generate } from "${specifier}";
  generate("town", { users: 300, seed: 7, onWarning() {} }).then((data) => (window.users = new TextDecoder().decode(data.files("csv").get("users.csv"))));
</script>`;

/** Each starts a server for the project, and returns its address and a way to close it. */
const WAYS = {
  "a plain script": () => {
    writeFileSync(join(PROJECT, "index.html"), pageWith("./node_modules/throng-social/index.js"));
    return serve(PROJECT);
  },
  "Vite's server": async () => {
    writeFileSync(join(PROJECT, "index.html"), pageWith("throng-social"));
    const server = await (await createServer({ root: PROJECT, logLevel: "warn", server: { host: "127.0.0.1", port: 0 } })).listen();
    return { url: server.resolvedUrls.local[0], close: () => server.close() };
  },
  "Vite's build": async () => {
    writeFileSync(join(PROJECT, "index.html"), pageWith("throng-social"));
    await build({ root: PROJECT, base: "./", logLevel: "error" });
    return serve(join(PROJECT, "dist"));
  },
};

for (const [name, start] of Object.entries(WAYS)) {
  test(`with ${name}, the package gives the command's bytes and asks only for its own files`, async (running) => {
    // The browser comes first, since a server that is left open would keep a failed test from ending.
    const [browser, complaints] = [await launch(), []];
    running.after(() => browser.close());
    const server = await start();
    running.after(server.close);
    const page = await browser.newPage();
    page.on("request", (request) => request.url().startsWith(server.url) || complaints.push(request.url()));
    page.on("console", (message) => message.type() === "debug" || complaints.push(message.text()));
    page.on("pageerror", (error) => complaints.push(error.message));
    await page.goto(server.url);
    const users = await (await page.waitForFunction(() => window.users, null, { timeout: 120_000 })).jsonValue();
    assert.equal(users, String(generatedBy(process.env.THRONG, "--preset=town", "--set=network.users=300", "--seed=7")["users.csv"]));
    assert.deepEqual([...complaints, ...(server.missed ?? [])], []);
  });
}

/** Runs each kind of code that the page shows, and expects the users and the recipe that it downloads. */
async function assertCodeWorks(bench, inputs = []) {
  const expected = await bench.downloadAll();
  await bench.press(/^Share with/);
  await bench.press("As code");
  const [python, script, command] = await Promise.all(["Python", "JavaScript", "Command line"].map((name) => bench.page.getByRole("textbox", { name }).inputValue()));
  const writing = `import fs from "node:fs"; fs.mkdirSync("data"); for (const [name, bytes] of data.files()) fs.writeFileSync("data/" + name, bytes);`;
  const runs = [
    [process.env.THRONG_PYTHON, ["-"], `${python}\ndata.write("data")`],
    [process.execPath, ["--input-type=module"], `${script}\n${writing}`],
    ["sh", [], `throng() { "$THRONG" "$@"; }\n${command}`],
  ];
  for (const [program, flags, input] of runs) {
    const cwd = mkdtempSync(join(PROJECT, "code-"));
    for (const path of inputs) copyFileSync(path, join(cwd, path.split("/").pop()));
    execFileSync(program, flags, { input, cwd, stdio: "pipe" });
    assert.deepEqual(readdirSync(join(cwd, "data")).sort(), Object.keys(expected).sort());
    for (const name of ["recipe.json", "users.csv"]) assert.ok(readFileSync(join(cwd, "data", name)).equals(expected[name]), `${name} of ${input}`);
  }
  return { python, script, command };
}

pageTest("the page gives a changed preset as short code, and copies it", async (open, site) => {
  const permissions = ["clipboard-read", "clipboard-write"];
  const bench = await open({ url: `${site.url}#set=seed:7&set=network.users:400&preset=town`, permissions });
  const { python, script, command } = await assertCodeWorks(bench);
  assert.match(python, /generate\("town", seed=7, users=400\)$/);
  assert.match(script, /generate\("town", { seed: 7, users: 400 }\);$/);
  assert.equal(command, "throng generate --preset town --seed 7 --set network.users=400 --out data");
  assert.equal(await bench.page.getByText("Run it in the folder").count(), 0);
  await bench.page.locator("button[aria-describedby=python]").click();
  await bench.page.getByRole("button", { name: "Copied" }).waitFor();
  assert.equal(await bench.page.evaluate(() => navigator.clipboard.readText()), python);
  assert.deepEqual(await seriousFaults(bench.page), []);
});

pageTest("the code of any recipe gives the page's data", async (open, site) => {
  const odd = { name: "__proto__", values: ["it's", 'a "b"', "$(x) `y` \\", "é\u2028😀", "END"], homophily: 0.1 };
  const long = { name: "Many.a=b", values: Array.from({ length: 150 }, (_, at) => `value ${at}`) };
  const recipes = [
    { network: { model: "lfr", users: 300, mixing: 0.2 } },
    { network: { model: "small-world", users: 100 }, communities: { method: "leiden" }, people: { attributes: [odd] }, endorsements: {} },
    { network: { users: 200, links: 600 }, people: { attributes: [odd, long] } },
  ];
  for (const recipe of recipes) await assertCodeWorks(await open({ url: linkTo(site, recipe) }));
});

pageTest("the code of a loaded network reads its file from the folder", async (open) => {
  const [bench, file] = [await open(), join(ROOT, "tests/releases/inputs/links.csv")];
  await bench.drop([file]);
  await bench.done();
  await assertCodeWorks(bench, [file]);
  await bench.page.getByText("Run it in the folder that has links.csv.").waitFor();
});
