// Once a dispatcher has been told to work on paper, the book is told so before the line is shown.
// It is kept in the browser, since the page may be closed or reloaded before the server is back.

import { post, texts } from "./page.js";

const keyOf = (head) => `outage ${head}`;
const key = keyOf(document.body.dataset.head);
let reporting = null;

export const ownPlaces = () =>
  document.getElementById("known-at")?.dataset.places.split("|").filter(Boolean) ?? [];
// Any dispatcher may report it, since the duty may have moved meanwhile.
export const isUnreported = () => Boolean(texts.report) && localStorage.getItem(key) !== null;

export function noteOutage(since, places = ownPlaces(), head = document.body.dataset.head) {
  if (!places.length || localStorage.getItem(keyOf(head))) return;
  localStorage.setItem(keyOf(head), JSON.stringify({ since: new Date(since).toISOString(), places }));
}

async function report() {
  const { since, places } = JSON.parse(localStorage.getItem(key));
  const fields = [["since", since], ...places.map((place) => ["place", place])];
  const response = await post(texts.report, fields).catch(() => null);
  if (response?.ok) localStorage.removeItem(key);
}

export function reportOutage() {
  reporting ??= report().finally(() => (reporting = null));
  return reporting;
}
