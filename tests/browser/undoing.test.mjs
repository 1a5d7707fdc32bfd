// Random edits, imports, resets and reloads, after which undo and redo must retrace every step.
import assert from "node:assert/strict";

import { file, pageTest } from "./support/workbench.mjs";

const STEPS = 45;
const SMALL = { network: { users: 60, mean_degree: 6, communities: 2 } };

/** A generator of whole numbers below a limit, which repeats for a seed. */
function seeded(seed) {
  return (limit) => Math.floor(((seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32) * limit);
}

const lines = (count, line) => Array.from({ length: count }, (_, at) => line(at)).join("\n");
const ring = (size) => lines(2 * size, (at) => `u${at % size},u${(at + 1 + Math.floor(at / size)) % size}`);

/** What a user may do. Each may find that its control is not there, and then does nothing. */
function actions(bench, random) {
  const inStep = (step, act) => async () => {
    await bench.tab(step);
    await act();
  };
  const ifThere = async (locator, act) => (await locator.count()) > 0 && act(locator.nth(random(await locator.count())));
  const click = (locator) => locator.click();
  const unfolded = async (title) => (await bench.button(title).getAttribute("aria-expanded")) === "true" || bench.press(title);
  return {
    seed: inStep("Network", () => bench.type("Random seed", random(1000))),
    model: inStep("Network", () => bench.field("Model").selectOption(["growth", "random", "file"][random(3)])),
    reset: inStep("Network", () => bench.press("Reset to defaults")),
    lookAlike: inStep("Network", () => ifThere(bench.button("Make a look-alike"), click)),
    preset: () => bench.preset("karate club The 78"),
    recipe: () => bench.pick(file("recipe.json", { ...SMALL, seed: random(1000) })),
    network: () => bench.pick(file(`net${random(2)}.csv`, `source,target\n${ring(20 + random(20))}`)),
    communities: () => bench.pick([file("links.csv", `source,target\n${ring(20)}`), file("communities.csv", lines(20, (at) => `u${at},${at % (2 + random(2))}`))]),
    add: inStep("Attributes", () => bench.press("Add attribute")),
    remove: inStep("Attributes", () => ifThere(bench.steps.locator(".items > .item > .row").getByRole("button", { name: /^Remove / }), click)),
    kind: inStep("Attributes", async () => {
      await ifThere(bench.steps.locator(".items:not(.rules) > .item:not(.open) .disclosure"), click);
      await ifThere(bench.field("Values are"), (list) => list.selectOption(["number", "date", "unordered"][random(3)]));
    }),
    paste: inStep("Attributes", async () => {
      await unfolded("From a spreadsheet");
      await bench.field("Rows of attribute, value and frequency").fill(`Age, young, ${1 + random(9)}\nAge, old, 5`);
      await bench.press("Use these");
    }),
    learn: inStep("Attributes", async () => {
      await unfolded("Learn from a table");
      await bench.pick(file("survey.csv", `Pet,Sport\n${lines(30, () => `${["cat", "dog"][random(2)]},${["golf", "judo"][random(2)]}`)}`), "Open a survey");
      await bench.acceptColumns();
    }),
  };
}

/** Runs in the page: the recipe, and the name and stored content of each file. */
async function storedWork() {
  const { recipe, files, idle } = JSON.parse(sessionStorage["throng.work"]);
  const result = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
  for (const entry of Object.values(files)) {
    // A file is stored a moment after the recipe that names it.
    for (let tries = 0; entry.content === undefined && tries < 300; tries++) {
      await new Promise((resolve) => setTimeout(resolve, tries && 50));
      if ((await indexedDB.databases()).length === 0) continue;
      const database = await result(indexedDB.open("throng"));
      entry.content = await (await result(database.transaction("files").objectStore("files").get(entry.key)))?.text();
      database.close();
    }
    if (entry.content === undefined) throw new Error(`${entry.name} is not stored`);
  }
  return JSON.stringify({ recipe, files, idle });
}

for (const seed of [1, 2]) {
  pageTest(`undo and redo retrace random work, and a reload keeps it (seed ${seed})`, async (open) => {
    const [bench, random] = [await open(), seeded(seed)];
    const edits = Object.entries(actions(bench, random));
    const stored = async () => {
      await bench.page.locator(".status:not([data-state=busy])").waitFor();
      return bench.page.evaluate(storedWork);
    };
    await bench.useRecipe(SMALL);
    let [past, present, future] = [[], await stored(), []];
    const done = [];
    const check = async () => assert.deepEqual(JSON.parse(await stored()), JSON.parse(present), done.join(", "));
    const move = async (name, from, to) => {
      done.push(name);
      await bench.press(name);
      to.push(present);
      present = from.pop();
      await check();
    };
    for (let step = 0; step < STEPS; step++) {
      const choice = random(20);
      if (choice < 4 && past.length > 0) {
        await move("Undo", past, future);
      } else if (choice < 7 && future.length > 0) {
        await move("Redo", future, past);
      } else if (choice === 19) {
        // The steps end with the page, so they are retraced first.
        while (past.length > 1) await move("Undo", past, future);
        done.push("reload");
        await bench.page.reload();
        await check();
        assert.doesNotMatch(await bench.steps.innerText(), /needs the \w+ file "/);
        [past, future] = [[], []];
      } else {
        const [name, edit] = edits[random(edits.length)];
        done.push(name);
        await edit();
        const now = await stored();
        if (now !== present) [past, present, future] = [[...past, present], now, []];
      }
    }
    while (past.length > 0) await move("Undo", past, future);
    assert.ok(done.filter((name) => name === "Undo").length >= 15 && done.includes("reload"));
  });
}
