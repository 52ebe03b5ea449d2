// Keeps the page current: by the live stream, by polling when that is down, and says so when
// neither answers.

import { update } from "./morph.js";
import { fetchPage, request, texts } from "./page.js";

const POLL_AFTER_MS = 1600;
const LOST_AFTER_MS = 4000;
// Overruns, lateness and who has seen what change with no new entry.
const REFRESH_EVERY_MS = 1000 * (document.querySelector("[data-every]")?.dataset.every ?? 15);

const body = document.body;
const shown = () => document.getElementById("known-at").dataset;

let heardAt = Date.now();
let refreshedAt = Date.now();
let staleSince = null;
let number = Number(document.getElementById("known-at")?.dataset.number);
let clockOffset = new Date(body.dataset.now) - Date.now();
let latest = null;
let running = null;
let again = false;

export function refresh() {
  staleSince ??= Date.now();
  again = true;
  running ??= refreshUntilCurrent().finally(() => (running = null));
  return running;
}

async function refreshUntilCurrent() {
  try {
    while (again) {
      again = false;
      const asked = Date.now();
      latest = await fetchPage(location.href);
      update(latest);
      number = Number(shown().number);
      refreshedAt = Date.now();
      staleSince = again ? asked : null;
      document.dispatchEvent(new CustomEvent("refreshed", { detail: latest.title }));
    }
  } catch {
    // The page stays marked as stale, and the next message tries again.
  }
  tick();
}

function hear(message) {
  heardAt = Date.now();
  if (message.time) clockOffset = new Date(message.time) - Date.now();
  const watched = shown().watched?.split("|").filter(Boolean) ?? [];
  const isElsewhere =
    message.after === number && watched.length && message.places?.every((p) => !watched.includes(p));
  if (isElsewhere) number = message.number;
  const isDue = Date.now() - refreshedAt > REFRESH_EVERY_MS;
  const isLive = document.querySelector("main [data-live]");
  if (isLive && (message.number !== number || ((isDue || staleSince) && !running))) refresh();
  tick();
  document.dispatchEvent(new CustomEvent("heard", { detail: message.number }));
}

function connect() {
  const address = new URL("stream", new URL(body.dataset.commands, location.href));
  address.protocol = address.protocol.replace("http", "ws");
  const socket = new WebSocket(address);
  let silence;
  const reconnect = () => {
    clearTimeout(silence);
    socket.onclose = socket.onmessage = null;
    socket.close();
    setTimeout(connect, 1000);
  };
  const expect = () => {
    clearTimeout(silence);
    silence = setTimeout(reconnect, 10000);
  };
  socket.onmessage = (event) => {
    expect();
    hear(JSON.parse(event.data));
  };
  socket.onclose = reconnect;
  expect();
}

let isPolling = false;

async function poll() {
  if (isPolling || Date.now() - heardAt < POLL_AFTER_MS) return;
  isPolling = true;
  try {
    const response = await request(body.dataset.head, {}, 3);
    if (response.ok) hear(await response.json());
    body.classList.toggle("is-logged-out", response.status === 401 || response.status === 403);
  } catch {
    // Silence is what tick() reports.
  }
  isPolling = false;
}

const clockFormat = new Intl.DateTimeFormat("sv-SE", {
  timeZone: body.dataset.zone || undefined,
  timeStyle: "medium",
});

function tick() {
  const now = Date.now();
  const wasLost = body.classList.contains("is-offline");
  const isStale = staleSince && (wasLost || now - staleSince > LOST_AFTER_MS);
  const isLost = body.classList.toggle("is-offline", Boolean(now - heardAt > LOST_AFTER_MS || isStale));
  if (isLost && !wasLost) document.dispatchEvent(new Event("lost"));
  document.getElementById("clock").textContent = clockFormat
    .format(now + clockOffset)
    .replaceAll(":", ".");
  for (const element of document.querySelectorAll("[data-since]")) {
    const seconds = Math.max(0, Math.round((now + clockOffset - new Date(element.dataset.since)) / 1000));
    const age = seconds < 90 ? `${seconds} s` : `${Math.round(seconds / 60)} min`;
    element.textContent = texts.ago.replace("%s", age);
  }
}

export function goLive() {
  connect();
  setInterval(() => {
    tick();
    poll();
  }, 400);
  // Rows that were held still for the pointer fall into place when it leaves them.
  document.addEventListener("pointerout", (event) => {
    const list = event.target.closest("[data-steady]");
    if (latest && list && !list.contains(event.relatedTarget)) setTimeout(() => update(latest), 50);
  });
}
