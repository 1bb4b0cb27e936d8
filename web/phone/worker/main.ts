// Keeps the phone's page, which holds no data and is the same for every link, for when there is no signal.

declare const self: ServiceWorkerGlobalScope;

const [cacheName, pageKey] = ["evenroute", "page"];
const patienceMs = 4000;

async function fetchPage(address: string): Promise<Response> {
  const cache = await caches.open(cacheName);
  const kept = await cache.match(pageKey);
  try {
    const response = await fetch(address, { signal: kept ? AbortSignal.timeout(patienceMs) : null });
    if (response.ok) await cache.put(pageKey, response.clone());
    return response.status >= 500 && kept ? kept : response;
  } catch {
    return kept ?? Response.error();
  }
}

self.addEventListener("install", () => self.skipWaiting());
// The first visit came before this worker, so the page sends its own address.
self.addEventListener("message", (event) => event.waitUntil(fetchPage(event.data)));
self.addEventListener("fetch", (event) => {
  const name = event.request.url.slice(self.registration.scope.length);
  if (event.request.mode === "navigate" && /^[0-9a-f]+$/.test(name)) event.respondWith(fetchPage(event.request.url));
});

export {};
