// Runs in the browser: the shipped workers, spoken to directly, and graphology beside them.
import Graph from "graphology";
import louvain from "graphology-communities-louvain";
import forceAtlas2 from "graphology-layout-forceatlas2";

// Both programs start in the browser's slow tier.
const WARM_UPS = 3;
const RUN = { Run: null };
const CSV = { format: "csv", separator: "comma" };

/** A layout worker needs the `program` of one that has started. */
async function start(assets, name, program) {
  const worker = new Worker(`${assets}/start.js`, { name });
  if (program) worker.postMessage(program);
  await new Promise((resolve) => {
    worker.onmessage = ({ data }) => (data === "Ready" ? resolve() : (worker.program ??= data.Program));
  });
  return worker;
}

/** The answer, the milliseconds in all, and those of each activity. */
function ask(worker, job, question) {
  const [began, stages] = [performance.now(), {}];
  let [activity, since] = [];
  return new Promise((resolve, reject) => {
    worker.onmessage = ({ data }) => {
      const at = (data.Progress ?? data.Done)?.at;
      if (activity) stages[activity] = at - since;
      [activity, since] = [data.Progress?.progress.activity, at];
      if (data.Done) resolve({ answer: data.Done.answer, time: performance.now() - began, stages });
      if (data.Failed) reject(new Error(JSON.stringify(data.Failed)));
    };
    worker.postMessage({ id: 1, job, ask: question });
  });
}

function job(recipe, links) {
  const network = links && { name: "links", key: "links", blob: new Blob([links]) };
  return { recipe: JSON.stringify(links ? { ...recipe, network: { model: "file", name: "links" } } : recipe), files: { network } };
}

function graphOf(pairs) {
  const graph = new Graph({ type: "undirected" });
  for (const [a, b] of pairs) graph.mergeEdge(a, b);
  return graph;
}

function timed(work) {
  const began = performance.now();
  work();
  return performance.now() - began;
}

function rivalLouvain(graph) {
  const time = timed(() => louvain(graph));
  return { peerTime: time, peerQuality: louvain.detailed(graph).modularity };
}

const linesOf = (text, separator) => text.trim().split("\n").map((line) => line.split(separator));

window.bench = {
  async louvain(assets, links, runs) {
    const [worker, graph, results] = [await start(assets, "throng-file-worker"), graphOf(linesOf(links, " ")), []];
    for (let seed = 0; seed < WARM_UPS + runs; seed++) {
      // Lets the collector finish with graphology's garbage, which it does on other threads.
      await new Promise((resolve) => setTimeout(resolve, 200));
      const { answer, stages } = await ask(worker, job({ seed, communities: { method: "louvain" }, people: { attributes: [] } }, links), RUN);
      results.push({ time: stages["Finding communities"], quality: answer.report.modularity, ...rivalLouvain(graph) });
    }
    worker.terminate();
    return results.slice(WARM_UPS);
  },

  async wholeJob(assets, recipe, runs) {
    const [worker, results] = [await start(assets, "throng-worker"), []];
    for (let seed = 0; seed < runs; seed++) {
      const seeded = job({ ...recipe, seed });
      const run = await ask(worker, seeded, RUN);
      const files = [];
      for (const name of ["links", "users", "frequencies", "communities"]) files.push(await ask(worker, seeded, { Download: { export: CSV, name: `${name}.csv` } }));
      const writing = files.reduce((sum, { time }) => sum + time, 0);
      const edited = structuredClone({ ...recipe, seed });
      edited.people.profiles[0].values.Age = "76-85";
      const edit = await ask(worker, job(edited), RUN);
      const graph = graphOf(linesOf(await files[0].answer.blob.text(), ",").slice(1));
      results.push({ ...run.stages, "Writing CSV": writing, run: run.time, time: run.time + writing, edit: edit.time, peerTime: timed(() => louvain(graph)) });
    }
    worker.terminate();
    return results;
  },

  async compression(assets, recipe, runs) {
    const [worker, work, results] = [await start(assets, "throng-worker"), job(recipe), []];
    const download = (name) => ask(worker, work, { Download: { export: CSV, name } });
    const files = (await ask(worker, work, { Files: { export: CSV } })).answer.files;
    await download(null);
    for (let run = 0; run < runs; run++) {
      const [zip, began] = [await download(null), performance.now()];
      let peerBytes = 0;
      for (const [name] of files) {
        const packed = (await download(name)).answer.blob.stream().pipeThrough(new CompressionStream("deflate-raw"));
        peerBytes += (await new Response(packed).blob()).size;
      }
      results.push({ time: zip.time, bytes: zip.answer.blob.size, peerTime: performance.now() - began, peerBytes });
    }
    worker.terminate();
    return results;
  },

  async dial(assets, recipe) {
    const [worker, results] = [await start(assets, "throng-worker"), []];
    for (let seed = WARM_UPS + 1; seed > 0; seed--) await ask(worker, job({ ...recipe, seed }), RUN);
    for (const [place, { name, homophily }] of recipe.people.attributes.entries()) {
      // The two ends are out of reach, and so the slowest.
      for (const target of homophily === undefined ? [] : [-1, 0, 0.3, 0.7, 1]) {
        const edited = structuredClone(recipe);
        edited.people.attributes[place].homophily = target;
        const run = await ask(worker, job(edited), RUN);
        const paint = await ask(worker, job(edited), { Paint: { colouring: { Column: { Recipe: place } }, links_by: "", exploration: {} } });
        results.push({ edit: `${name} to ${target}`, time: run.time + paint.time });
      }
    }
    worker.terminate();
    return results;
  },

  /** Each edit makes the whole town again. */
  async society(assets, recipe, runs) {
    const [worker, results] = [await start(assets, "throng-worker"), []];
    for (let run = 0; run < WARM_UPS + runs; run++) {
      const [edited, began] = [job({ ...recipe, network: { ...recipe.network, class_size: 15 + run } }), performance.now()];
      for (const question of [RUN, { Scene: null }, { Paint: { colouring: "Community", links_by: "", exploration: {} } }]) await ask(worker, edited, question);
      results.push({ time: performance.now() - began });
    }
    worker.terminate();
    return results.slice(WARM_UPS);
  },

  async layout(assets, recipe, runs) {
    const worker = await start(assets, "throng-worker");
    const scene = (await ask(worker, job(recipe), { Scene: null })).answer;
    worker.terminate();
    const arranger = await start(assets, "throng-worker/layout", worker.program);
    const order = (message) => new Promise((resolve) => ((arranger.onmessage = ({ data }) => resolve(data.Frame.positions)), arranger.postMessage(message)));
    const positions = await order({ Start: { ...scene, is_grouped: false, earlier: new Float32Array() } });
    const graph = new Graph({ type: "undirected" });
    scene.communities.forEach((_, user) => graph.addNode(user, { x: positions[2 * user], y: positions[2 * user + 1] }));
    for (let at = 0; at < scene.links.length; at += 2) graph.addEdge(scene.links[at], scene.links[at + 1]);
    const rival = (iterations) => timed(() => forceAtlas2(graph, { iterations, settings: { barnesHutOptimize: true } }));

    const results = [];
    for (let run = 0; run < runs; run++) {
      const began = performance.now();
      for (let step = 0; step < 10; step++) await order({ Advance: { steps: 1 } });
      // The difference leaves out graphology's setting up.
      results.push({ time: (performance.now() - began) / 10, peerTime: (rival(4) - rival(1)) / 3 });
    }
    arranger.terminate();
    return results;
  },
};
