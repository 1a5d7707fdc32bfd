// Keeps one whole build for use offline. Assets are in a folder named by their content, so a page
// can only ever load the workers of its own build.
"use strict";

// `cargo xtask build` fills in these two.
const BUILD = "";
/** @type {string[]} */
const ASSETS = [];

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const PAGE = worker.registration.scope;
const PREFIX = `throng ${PAGE} `;
const PATIENCE_MILLISECONDS = 3000;

async function keepBuild() {
  const page = await fetch(PAGE, { cache: "no-cache" });
  // Halfway through an upload, the page may be of another build than this script.
  if (!(await page.clone().text()).includes(BUILD)) throw new Error("the site is being updated");
  const cache = await caches.open(PREFIX + BUILD);
  await cache.addAll(ASSETS);
  await cache.put(PAGE, new Response(await page.blob(), { headers: { "Content-Type": "text/html; charset=utf-8" } }));
}

/** Browsers delete caches when they are short of room, but may keep the service worker. */
async function refill() {
  const options = { cacheName: PREFIX + BUILD, ignoreVary: true };
  const kept = await Promise.all([PAGE, ...ASSETS].map((address) => caches.match(address, options)));
  // Offline, or once another build is up, there is nothing to fill it with.
  if (!kept.every(Boolean)) await keepBuild().catch(() => {});
}

async function takeOver() {
  // The previous build stays cached too, for tabs that still run it.
  const others = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== PREFIX + BUILD);
  await Promise.all(others.slice(0, -1).map((name) => caches.delete(name)));
  await worker.clients.claim();
  for (const client of await worker.clients.matchAll()) client.postMessage({ build: BUILD });
}

/**
 * Fetches the page from the network, so that a new build shows at once, and falls back on the cached
 * page. A redirect is passed on, so that visitors follow a site that has moved.
 * @param {Request} request
 * @returns {Promise<Response>}
 */
async function freshPage(request) {
  const kept = await caches.match(PAGE, { cacheName: PREFIX + BUILD });
  if (!kept) return fetch(request);
  const isUsable = (/** @type {Response} */ page) => page.ok || (page.type === "opaqueredirect" && request.mode === "navigate");
  const fresh = fetch(PAGE, { cache: "no-cache", redirect: "manual" }).then((page) => (isUsable(page) ? page : kept), () => kept);
  return Promise.race([fresh, new Promise((resolve) => setTimeout(resolve, PATIENCE_MILLISECONDS, kept))]);
}

worker.addEventListener("install", (event) => event.waitUntil(keepBuild().then(() => worker.skipWaiting())));
worker.addEventListener("activate", (event) => event.waitUntil(takeOver()));
worker.addEventListener("fetch", (event) => {
  const address = event.request.url.split(/[?#]/)[0];
  if (address === PAGE || address === `${PAGE}index.html`) {
    event.respondWith(freshPage(event.request));
    event.waitUntil(refill());
  } else if (address.startsWith(`${PAGE}assets-`)) {
    event.respondWith(caches.match(address, { ignoreVary: true }).then((kept) => kept ?? fetch(event.request)));
  } else if (ASSETS.includes(address.slice(PAGE.length))) {
    // The documents keep their addresses from build to build, so the network comes first.
    const kept = async () => (await caches.match(address, { cacheName: PREFIX + BUILD, ignoreVary: true })) ?? Response.error();
    event.respondWith(fetch(event.request).catch(kept));
  }
});
