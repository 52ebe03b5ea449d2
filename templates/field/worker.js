// With no coverage, a link opens a page that says so and has the end code. Nothing else is kept.

const PAGE = "{% url 'field-offline' %}";
const FILES = ["{% static 'css/field.css' %}", "{% static 'js/field.js' %}", "{% static 'js/page.js' %}"];
const PATIENCE_MS = 8000;

async function answer(request, instead) {
  const late = new Promise((_, reject) => setTimeout(reject, PATIENCE_MS));
  const response = await Promise.race([fetch(request), late]).catch(() => null);
  const isGone = !response || response.status >= 500;
  return (isGone && (await caches.match(instead, { cacheName: PAGE, ignoreVary: true }))) || response || Response.error();
}

const store = () => caches.open(PAGE).then((cache) => cache.addAll([PAGE, ...FILES]));
self.addEventListener("install", (event) => event.waitUntil(store().then(() => self.skipWaiting())));
self.addEventListener("activate", (event) => event.waitUntil(self.clients.claim()));
self.addEventListener("fetch", (event) => {
  const { request } = event;
  const path = new URL(request.url).pathname;
  if (request.method !== "GET") return;
  if (request.mode === "navigate") event.respondWith(answer(request, PAGE));
  else if (FILES.includes(path)) event.respondWith(answer(request, path));
});
// {{ version }}
