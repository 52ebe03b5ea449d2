// The last known situation and a sheet to fill in are kept in the browser, for when the server is gone.

import { noteOutage, ownPlaces } from "./outage.js";
import { request, texts } from "./page.js";

const root = document.documentElement.dataset.root;
const key = `printout ${root}`;
const RETRY_MS = 3000;
// The page itself is drawn first, and a burst of entries costs one request.
// Soon, since contact may go at any time, but a sheet that is slow to make is fetched less often.
const SOONEST_MS = 150;
const LATEST_MS = 2000;
// Trains come nearer with no new entry.
const KEEP_EVERY_MS = 60000;

const kept = () => JSON.parse(localStorage.getItem(key));
let latest = null;
let timer = null;
let restsUntil = 0;

async function keep() {
  const number = latest;
  const began = performance.now();
  const response = await request(texts.printout).catch(() => null);
  restsUntil = began + Math.min(10 * (performance.now() - began), LATEST_MS);
  if (response?.ok) {
    const { head } = document.body.dataset;
    const known = { html: await response.text(), number, head, places: ownPlaces(), at: Date.now() };
    localStorage.setItem(key, JSON.stringify(known));
  }
  timer = null;
}

function keepSoon() {
  const known = kept();
  const isCurrent = known?.number === latest && known.head === document.body.dataset.head;
  const isFresh = isCurrent && Math.abs(Date.now() - known.at) < KEEP_EVERY_MS;
  if (ownPlaces().length && !isFresh) timer ??= setTimeout(keep, Math.max(SOONEST_MS, restsUntil - performance.now()));
}

// Anyone without a sheet of their own prints the page.
function fillPrintout() {
  const known = kept();
  const box = document.getElementById("printout");
  box.innerHTML = known?.head === document.body.dataset.head && ownPlaces().length ? known.html : "";
  if (box.innerHTML && known.number < Number(document.getElementById("known-at").dataset.number)) {
    box.prepend(Object.assign(document.createElement("p"), { className: "reason", textContent: texts.behind }));
  }
}

export function keepTheKnown() {
  const hear = () => {
    // On a live page, only what concerns its own places changes the number.
    latest = Number(document.getElementById("known-at").dataset.number);
    keepSoon();
  };
  hear();
  document.addEventListener("heard", hear);
  document.addEventListener("morphed", hear);
  document.addEventListener("click", (event) => {
    if (!event.target.closest("[data-print-known]")) return;
    fillPrintout();
    print();
  });
  addEventListener("beforeprint", () => document.body.classList.contains("console") && fillPrintout());
  addEventListener("afterprint", () => document.getElementById("printout").replaceChildren());
  navigator.serviceWorker?.register(`${root}worker.js`).catch(() => null);
}

export function forgetTheKnown() {
  localStorage.removeItem(key);
}

export function showTheKnown(box) {
  const known = kept();
  const isAskedFor = location.pathname.endsWith("/offline");
  if (known) box.innerHTML = known.html;
  if (known && !isAskedFor) noteOutage(Date.now(), known.places, known.head);
  setInterval(async () => {
    const answer = await fetch(location.href, { method: "HEAD" }).catch(() => null);
    if (answer && answer.status < 500 && !isAskedFor) location.reload();
  }, RETRY_MS);
}
