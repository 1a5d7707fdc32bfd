// Throng for JavaScript. index.d.ts describes each function.

/** @import * as Api from "./index.js" */
import { Call, isFile } from "./call.js";
import { internals, makeDataset } from "./dataset.js";
import { engine } from "./engine.js";
import { refusal } from "./errors.js";
import { addGraph, addRecipe, addTable, toPartition } from "./inputs.js";

export { ThrongError } from "./errors.js";

/** @type {typeof Api.generate} */
export async function generate(recipe, options) {
  const call = new Call(options);
  await addRecipe(call, "recipe", recipe ?? call.keywords.recipe);
  await addGraph(call);
  const loaded = await engine();
  return makeDataset(loaded, call, await call.make(loaded, "recipe"));
}

/**
 * @param {Call} call
 * @param {"learn" | "fit"} name
 * @returns {Promise<Api.LearntRecipe>}
 */
async function learntRecipe(call, name) {
  const { recipe, ...details } = await call.make(await engine(), name);
  for (const [key, value] of Object.entries({ ...details, notes: call.notes, warnings: call.warnings })) {
    Object.defineProperty(recipe, key, { value });
  }
  return recipe;
}

/** @type {typeof Api.learn} */
export async function learn(table, options) {
  const call = new Call(options);
  await addRecipe(call, "into", call.keywords.into);
  await addTable(call, "Survey", "table", table);
  if (!isFile(table)) call.fix({ header: 1, skip: 0, separator: "comma", decimal: "point", encoding: "utf-8" });
  return learntRecipe(call, "learn");
}

/** @type {typeof Api.fit} */
export async function fit(graph, options) {
  if (graph === undefined || graph === null) throw refusal("graph", "there is none to fit");
  const call = new Call(options);
  call.keywords.graph = graph;
  await addGraph(call);
  return learntRecipe(call, "fit");
}

/** @type {typeof Api.score} */
export async function score(truth, found, options) {
  const [call, dataset] = [new Call(options), internals.get(/** @type {object} */ (truth))];
  /** @type {[string, string, unknown][]} */
  const sides = [
    ["truth", "GroundTruth", truth],
    ["found", "Found", found],
  ];
  for (const [option, role, side] of sides.slice(dataset ? 1 : 0)) {
    // Node's Buffer holds a file, and any other array of bytes holds labels.
    if (isFile(side) && side?.constructor?.name !== "Uint8Array") await call.addFile(role, option, side);
    else call.keywords[option] = toPartition(side, option);
  }
  if (call.keywords.found?.labels && dataset?.isReordered()) {
    throw refusal("found", "data.users was put in another order, so a list of labels is ambiguous; give a Map from ids to labels");
  }
  const loaded = await engine();
  dataset?.restore();
  return call.makeAtOnce(loaded, "score", Boolean(dataset));
}
