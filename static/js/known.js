// The last known situation is kept in the browser, for a page that is opened with the server gone.

const root = document.documentElement.dataset.root;
const key = `known ${root}`;
const RETRY_MS = 3000;

function keep() {
  const known = document.getElementById("known");
  if (!known) return;
  const lines = [...known.querySelectorAll("h2, h3, li, p")].map((e) => [e.localName, e.textContent]);
  const heading = [...document.querySelectorAll("#brand, .top .exercise")].map((e) => e.textContent.trim());
  localStorage.setItem(key, JSON.stringify([["h1", heading.join(" · ")], ...lines]));
}

export function keepTheKnown() {
  keep();
  document.addEventListener("refreshed", keep);
  navigator.serviceWorker?.register(`${root}worker.js`).catch(() => null);
}

export function forgetTheKnown() {
  localStorage.removeItem(key);
}

export function showTheKnown(box) {
  const lines = JSON.parse(localStorage.getItem(key)) ?? [];
  const element = ([tag, textContent]) =>
    Object.assign(document.createElement(tag === "li" ? "p" : tag), { textContent });
  if (lines.length) box.replaceChildren(...lines.map(element));
  setInterval(async () => {
    const answer = await fetch(location.href, { method: "HEAD" }).catch(() => null);
    if (answer && answer.status < 500 && !location.pathname.endsWith("/offline")) location.reload();
  }, RETRY_MS);
}
