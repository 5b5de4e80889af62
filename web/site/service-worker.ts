/** Keeps one whole version of the site, so that it works offline. offline.ts swaps it for the next. */

/** tools/site/offline.mjs fills these in. The version is a digest of all the files. */
declare const VERSION: string;
declare const FILES: string[];

// TypeScript cannot have a worker's library beside the page's.
interface Lasting extends Event {
  waitUntil(work: Promise<unknown>): void;
}
interface Asking extends Event {
  request: Request;
  respondWith(response: Promise<Response>): void;
}
declare const self: {
  registration: { scope: string };
  clients: { claim(): Promise<void> };
  skipWaiting(): Promise<void>;
  addEventListener(type: "fetch", listener: (event: Asking) => void): void;
  addEventListener(type: string, listener: (event: Lasting) => void): void;
};

const { scope } = self.registration;
/** Other sites may share the host, and its caches. */
const PREFIX = `tileswarm ${scope} `;
const CACHE = PREFIX + VERSION;
const AT_ONCE = 4;

async function keep(cache: Cache, name: string): Promise<void> {
  if (await cache.match(scope + name)) return; // from an attempt that was cut short
  const response = await fetch(scope + name, { cache: "no-cache" });
  // Some hosts hold back a manual's file for its name. That is no reason to have no simulator.
  if (response.status === 404 && name.startsWith("manual/")) return;
  if (!response.ok) throw new Error(`${name}: ${response.status}`);
  // A copy forgets that it was redirected, as index.html often is, which no page may be.
  await cache.put(scope + name, new Response(response.body, response));
}

async function keepAll(): Promise<void> {
  const cache = await caches.open(CACHE);
  const names = FILES.values();
  const work = async () => {
    for (let next = names.next(); !next.done; next = names.next()) await keep(cache, next.value);
  };
  await Promise.all(Array.from({ length: AT_ONCE }, work));
}

async function takeOver(): Promise<void> {
  for (const name of await caches.keys())
    if (name.startsWith(PREFIX) && name !== CACHE) await caches.delete(name);
  await self.clients.claim();
}

async function answer(request: Request, name: string): Promise<Response> {
  return (await caches.match(scope + name, { cacheName: CACHE })) ?? fetch(request);
}

self.addEventListener("install", (event) => event.waitUntil(keepAll()));
self.addEventListener("activate", (event) => event.waitUntil(takeOver()));
self.addEventListener("message", (event) => event.waitUntil(self.skipWaiting()));
self.addEventListener("fetch", (event) => {
  const { url, method } = event.request;
  if (method !== "GET" || !url.startsWith(scope)) return;
  const path = url.slice(scope.length).replace(/[?#].*/, "");
  // Some hosts drop ".html" from an address.
  const name = [path, `${path}index.html`, `${path}.html`].find((each) => FILES.includes(each));
  if (name) event.respondWith(answer(event.request, name));
});

export {};
