// Opens the field pages from the phone's own copy. precache.py puts RELEASE above this line.
// Surveys live in IndexedDB, which this file never opens, and no reply about a user or a building is kept.

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const { clients, registration } = worker;

const RELEASE_PREFIX = "quakescreen-release-";
const RELEASE_CACHE = RELEASE_PREFIX + RELEASE.version;
const TILE_CACHE = "quakescreen-tiles";
const LANGUAGE_CACHE = "quakescreen-language"; // written by common/language.js
const TILE_URL = RELEASE.tiles && new RegExp(RELEASE.tiles.pattern);
const DOWNLOADS_AT_ONCE = 4;

const kept = (path) => caches.match(path, { cacheName: RELEASE_CACHE, ignoreVary: true });
/** By client. A page asks for some fifty files at once, and each question to the browser is slow. */
const isServersPage = new Map();
const isFieldPage = (client) => new URL(client.url).pathname in RELEASE.routes;

/** The digest refuses a Wi-Fi portal's page, a cut-off file and a file of another release alike. */
async function download(path) {
  const response = await fetch(path, { integrity: RELEASE.files[path], cache: "no-cache", redirect: "error" });
  if (!response.ok) throw new Error(`${path}: ${response.status}`);
  return new Response(await response.blob(), { headers: response.headers });
}

/** Fetches what the cache lacks, so an install that was cut off carries on where it stopped. */
async function fillCache() {
  const cache = await caches.open(RELEASE_CACHE);
  const present = new Set((await cache.keys()).map((request) => new URL(request.url).pathname));
  const missing = Object.keys(RELEASE.files).filter((path) => !present.has(path));
  await Promise.all(
    Array.from({ length: DOWNLOADS_AT_ONCE }, async () => {
      while (missing.length) {
        const path = missing.pop();
        await cache.put(path, await download(path));
      }
    }),
  );
}

async function dropOtherReleases() {
  // A newer release may be filling its cache at this moment.
  const { installing, waiting } = registration;
  for (const name of await caches.keys()) {
    const outdated = name.startsWith(RELEASE_PREFIX) && name !== RELEASE_CACHE && !installing && !waiting;
    if (outdated || (name === TILE_CACHE && !TILE_URL)) await caches.delete(name);
  }
}

async function keptPage(name) {
  const chosen = await (await caches.match("/language", { cacheName: LANGUAGE_CACHE }))?.text();
  const pages = RELEASE.pages[chosen ?? navigator.language.slice(0, 2)] ?? RELEASE.pages.en;
  return kept(pages[name]);
}

async function navigate(request, path) {
  const own = path in RELEASE.routes && (await keptPage(RELEASE.routes[path]));
  return own || fetch(request).catch(async () => (await keptPage("offline")) ?? Response.error());
}

/** A kept page gets its own release's files. A page from the server gets the server's. */
async function releaseFile({ request, clientId }, path) {
  if (!isServersPage.has(clientId)) {
    isServersPage.set(
      clientId,
      clients.get(clientId).then((client) => client?.type === "window" && !isFieldPage(client)),
    );
  }
  if (await isServersPage.get(clientId)) {
    return fetch(request).catch(async () => (await kept(path)) ?? Response.error());
  }
  return (await kept(path)) ?? download(path);
}

async function keepTile(url) {
  // Without CORS a tile cannot be told from an error, and browsers charge megabytes for each.
  const response = await fetch(url, { mode: "cors", referrerPolicy: "strict-origin" });
  if (!response.ok || !response.headers.get("Content-Type")?.startsWith("image/")) return response;
  const cache = await caches.open(TILE_CACHE);
  await cache.put(url, response.clone());
  const oldest = (await cache.keys()).slice(0, -RELEASE.tiles.most);
  await Promise.all(oldest.map((request) => cache.delete(request)));
  return response;
}

async function tile(event) {
  const { request } = event;
  const fresh = keepTile(request.url);
  event.waitUntil(fresh.catch(() => {}));
  return (
    (await caches.match(request.url, { cacheName: TILE_CACHE, ignoreVary: true })) ?? fresh.catch(() => fetch(request))
  );
}

/** Another open field page would go on to load this release's modules beside its older ones. */
async function takeOver(asker) {
  const windows = await clients.matchAll({ includeUncontrolled: true });
  if (windows.some((client) => client.id !== asker.id && isFieldPage(client))) asker.postMessage("other-pages-open");
  else await worker.skipWaiting();
}

// A failed install leaves the release in use untouched. A finished one waits until the old one's pages close.
worker.addEventListener("install", (event) => event.waitUntil(fillCache()));
worker.addEventListener("activate", (event) => event.waitUntil(dropOtherReleases().then(() => clients.claim())));

worker.addEventListener("message", (event) => {
  if (event.data === "take-over") event.waitUntil(takeOver(event.source));
  if (event.data === "check") {
    const answer = (reply) => () => event.source.postMessage(reply);
    event.waitUntil(fillCache().then(answer("complete"), answer("incomplete")));
  }
});

worker.addEventListener("fetch", (event) => {
  const { request } = event;
  if (request.method !== "GET") return;
  const { origin, pathname } = new URL(request.url);
  if (request.mode === "navigate") event.respondWith(navigate(request, pathname));
  else if (request.destination === "image" && TILE_URL?.test(request.url)) event.respondWith(tile(event));
  else if (origin === location.origin && pathname in RELEASE.files) event.respondWith(releaseFile(event, pathname));
});
