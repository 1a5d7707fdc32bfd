// Saved work, links, and working offline.
import assert from "node:assert/strict";
import { cpSync, mkdtempSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

import { DIST, serve } from "./support/site.mjs";
import { assertSameFiles, eventually, file, linkTo, pageTest, shows } from "./support/workbench.mjs";

const CLIPBOARD = { permissions: ["clipboard-read", "clipboard-write"] };

async function copyLink(bench) {
  await bench.press("Copy link");
  await shows(bench.notices, /Link copied/);
  return bench.page.evaluate(() => navigator.clipboard.readText());
}

function isKept(bench) {
  const check = async () => navigator.serviceWorker.controller !== null;
  return eventually(async () => assert.ok(await bench.page.evaluate(check)));
}

pageTest("work and its files survive a reload", async (open) => {
  const bench = await open();
  await bench.pick([file("net.csv", "a,b\nb,c\nc,d\n"), file("communities.csv", "a,x\nb,x\nc,y\nd,y\n")]);
  await shows(bench.status, /^4 users, 3 links, 2 communities$/);
  await bench.tab("Network");
  await bench.type("Random seed", 9);
  const before = await bench.downloadAll();
  await bench.page.reload();
  assertSameFiles(await bench.downloadAll(), before);
});

pageTest("full or blocked storage gives a warning, and the page works on", async (open) => {
  const full = () => {
    for (let size = 1 << 22, key = 0; size >= 1; key++) {
      try {
        localStorage.setItem(key, "x".repeat(size));
      } catch {
        size /= 2;
      }
    }
  };
  const blocked = () => {
    for (const name of ["localStorage", "indexedDB"]) {
      Object.defineProperty(window, name, { get: () => { throw new DOMException("denied", "SecurityError"); } });
    }
  };
  const withoutDatabase = () => (IDBFactory.prototype.open = () => { throw new DOMException("denied", "SecurityError"); });
  for (const before of [full, blocked, withoutDatabase]) {
    const bench = await open({ before });
    await bench.pick(file("net.csv", "1,2\n2,3\n"));
    await shows(bench.notices, /storage is full or blocked/);
    await shows(bench.status, /^3 users/);
  }
});

pageTest("a copied link gives the same bytes in a fresh profile", async (open) => {
  const bench = await open(CLIPBOARD);
  await bench.preset("A campus");
  await bench.type("Random seed", 77);
  const visitor = await open({ url: await copyLink(bench) });
  assertSameFiles(await visitor.downloadAll(), await bench.downloadAll());
});

pageTest("a link says that loaded files are not part of it, and its visitor is asked for them", async (open) => {
  const bench = await open(CLIPBOARD);
  const network = file("net.csv", "1,2\n2,3\n");
  await bench.pick(network);
  await shows(bench.status, /^3 users/);
  const visitor = await open({ url: await copyLink(bench), wait: false });
  await shows(bench.notices, /Loaded files are not part of it, so send "net.csv" along/);
  await shows(visitor.steps, /needs the network file "net.csv"/);
  await visitor.pick(network, "Network file");
  await shows(visitor.status, /^3 users/);
  assertSameFiles(await visitor.downloadAll(), await bench.downloadAll());
});

pageTest("a link, whole or damaged, never destroys saved work", async (open, site) => {
  const author = await open(CLIPBOARD);
  await author.preset("A workplace");
  const link = await copyLink(author);

  const bench = await open();
  const visit = async (url) => {
    await bench.page.goto("about:blank");
    await bench.page.goto(url);
  };
  await bench.type("Users", 1111);
  await visit(link.slice(0, -9));
  await shows(bench.notices, /The link could not be opened: it is damaged or cut short/);
  await shows(bench.status, /^1,111 users/);

  await bench.page.goto(link);
  await shows(bench.status, /^400 users/);
  await bench.press("Back to my work");
  await shows(bench.status, /^1,111 users/);

  await visit(link);
  await shows(bench.status, /^400 users/);
  await bench.type("Users", 444);
  await visit(site.url);
  await shows(bench.status, /^444 users/);
  await bench.preset(/1,111 users Random seed/);
  await shows(bench.status, /^1,111 users/);
});

pageTest("after one visit the page, its files and its downloads work offline", { noisy: true }, async (open, site) => {
  const bench = await open({ serviceWorkers: "allow" });
  await isKept(bench);
  site.isDown = true;
  await bench.page.reload();
  await bench.settled();
  await bench.pick(file("net.csv", "1,2\n2,3\n"));
  await shows(bench.status, /^3 users/);
  assert.equal((await bench.recipe()).network.name, "net.csv");
  const pictures = readdirSync(DIST, { recursive: true }).filter((name) => name.endsWith(".png"));
  assert.ok(pictures.length > 0);
  for (const name of pictures) assert.ok(await bench.page.evaluate(async (name) => (await fetch(name)).ok, name), name);
});

pageTest("a cache that was deleted is filled again", { noisy: true }, async (open, site) => {
  const bench = await open({ serviceWorkers: "allow" });
  await isKept(bench);
  const kept = () => bench.page.evaluate(async () => Promise.all((await caches.keys()).map(async (name) => (await (await caches.open(name)).keys()).length)));
  const whole = await kept();
  await bench.page.evaluate(async () => Promise.all((await caches.keys()).map((name) => caches.delete(name))));
  await bench.page.reload();
  await eventually(async () => assert.deepEqual(await kept(), whole));
  site.isDown = true;
  await bench.page.reload();
  await shows(bench.status, /^1,000 users/);
});

pageTest("a visitor follows a site that has moved, with the link's recipe", { noisy: true }, async (open, site) => {
  const bench = await open({ serviceWorkers: "allow" });
  await isKept(bench);
  const elsewhere = await serve();
  try {
    site.movedTo = elsewhere.url;
    await bench.page.goto("about:blank");
    await bench.page.goto(linkTo(site, { network: { users: 1234 } }));
    await shows(bench.status, /^1,234 users/);
    assert.ok(bench.page.url().startsWith(elsewhere.url));
  } finally {
    elsewhere.close();
  }
});

pageTest("a new build replaces an old one whole, and an open tab keeps its own workers", { noisy: true }, async (open, site) => {
  const bench = await open({ serviceWorkers: "allow" });
  await isKept(bench);
  const old = readdirSync(DIST).find((name) => name.startsWith("assets-"));
  site.folder = mkdtempSync(join(tmpdir(), "throng-"));
  cpSync(DIST, site.folder, { recursive: true });
  renameSync(join(site.folder, old), join(site.folder, "assets-next"));
  for (const path of ["index.html", "service-worker.js"].map((name) => join(site.folder, name))) {
    writeFileSync(path, readFileSync(path, "utf8").replaceAll(old.slice("assets-".length), "next"));
  }
  const builds = (page) => [...new Set(page.workers().map((worker) => /assets-\w+/.exec(worker.url())[0]))];

  const second = await bench.page.context().newPage();
  await second.goto(site.url);
  await shows(bench.page.locator("#update"), /A new version of Throng is ready/);
  await eventually(() => assert.deepEqual(builds(second), ["assets-next"]));
  assert.equal((await bench.recipe()).seed, 1);
  assert.deepEqual(builds(bench.page), [old]);

  site.isDown = true;
  await Promise.all([bench.page.waitForEvent("load"), bench.press("Reload")]);
  await bench.done();
  assert.deepEqual(builds(bench.page), ["assets-next"]);
  rmSync(site.folder, { recursive: true });
});
