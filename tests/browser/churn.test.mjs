// Steady memory. This is the longest test, and files start in the order of their names.
import assert from "node:assert/strict";

import { pageTest } from "./support/workbench.mjs";

pageTest("a hundred runs, cancels and edits do not make memory climb", async (open) => {
  const bench = await open();
  await bench.downloadAll();
  const inspector = await bench.page.context().newCDPSession(bench.page);
  const usage = async () => {
    await bench.done();
    await bench.settled();
    await inspector.send("HeapProfiler.collectGarbage");
    const memories = await Promise.all([bench.page, ...bench.page.workers()].map((one) => one.evaluate(() => self.wasmMemory.buffer.byteLength)));
    const [{ usedSize }, { nodes }] = await Promise.all(["Runtime.getHeapUsage", "Memory.getDOMCounters"].map((method) => inspector.send(method)));
    return { workers: bench.page.workers().length, page: memories[0], wasm: memories.reduce((a, b) => a + b), heap: usedSize, nodes };
  };
  const churn = async (first) => {
    for (let round = first; round < first + 120; round++) {
      if (round % 10 === 3) {
        await bench.page.evaluate(async () => {
          const press = (name) => [...document.querySelectorAll(".status button")].find((button) => button.textContent === name).click();
          press("Generate");
          await null;
          press("Cancel");
        });
      }
      await bench.type("Random seed", round);
      await bench.done();
    }
    return usage();
  };
  // The first rounds fill the undo history, which is bounded.
  const [before, after] = [await churn(2), await churn(200)];
  console.log("memory before and after:", before, after);
  assert.equal(after.workers, 2);
  for (const measure of ["page", "wasm", "heap", "nodes"]) assert.ok(after[measure] <= 1.15 * before[measure], measure);
});
