// Serves the page of the last known situation when the server does not answer. It never answers
// from a cache while the server does, and it holds nothing from the journal.

const PAGE = "{% url 'offline' %}";
const FILES = [{% for file in files %}"{% static file %}", {% endfor %}];
const PATIENCE_MS = 6000;

const store = () => caches.open(PAGE).then((cache) => cache.addAll([PAGE, ...FILES]));
const stored = (address) => caches.match(address, { cacheName: PAGE, ignoreVary: true });

async function answer(request, instead, mayBeSlow) {
  const late = new Promise((_, reject) => mayBeSlow || setTimeout(reject, PATIENCE_MS));
  const response = await Promise.race([fetch(request), late]).catch(() => null);
  const isGone = !response || (response.status >= 502 && !response.headers.has("Tagbok-Broken"));
  return (isGone && (await stored(instead))) || response || Response.error();
}

self.addEventListener("install", (event) => event.waitUntil(store().then(() => self.skipWaiting())));
self.addEventListener("activate", (event) => event.waitUntil(self.clients.claim()));
self.addEventListener("fetch", (event) => {
  const { request } = event;
  const path = new URL(request.url).pathname;
  if (request.method !== "GET") return;
  if (request.mode === "navigate") event.respondWith(answer(request, PAGE, !path.endsWith("/desk")));
  else if (FILES.includes(path)) event.respondWith(answer(request, path, false));
});
// {{ version }}
