// Keeps the page current: by the live stream, by polling when that is down, and says so when
// neither answers.

import { update } from "./morph.js";
import { isUnreported, noteOutage, reportOutage } from "./outage.js";
import { announce, fetchPage, isOffline, request, texts } from "./page.js";

const POLL_AFTER_MS = 1600;
const POLL_FOR_MS = 2000;
const LOST_AFTER_MS = 4000;
// Overruns, lateness and who has seen what change with no new entry.
const REFRESH_EVERY_MS = 1000 * (document.querySelector("[data-every]")?.dataset.every ?? 15);

const body = document.body;
const shown = () => document.getElementById("known-at").dataset;
const isLive = () => document.querySelector("main [data-live]");

let heardAt = Date.now();
let refreshedAt = Date.now();
let staleSince = null;
let number = Number(document.getElementById("known-at")?.dataset.number);
let clockOffset = new Date(body.dataset.now) - Date.now();
let chosen = "";
let running = null;
let again = false;
let owed = 0;
let polledAt = null;
// A page that has only slept has lost nothing. It takes a request that failed.
let hasFailed = false;
// The stream may live while the page cannot be had. That is work on paper too.
let lacksPage = false;
let onPaperSince = null;

export function refresh() {
  if (!isLive()) return Promise.resolve();
  staleSince ??= Date.now();
  again = true;
  running ??= refreshUntilCurrent().finally(() => (running = null));
  return running;
}

// An entry is heard of twice at its own desk, and the page that is on its way most often has it.
export function catchUp(entry) {
  if (running) owed = Math.max(owed, entry);
  else refresh();
}

// The server offers a row's other steps once it is told which row is chosen.
export function choose(key) {
  if (key === chosen) return running ?? Promise.resolve();
  chosen = key;
  return refresh();
}

export const chosenKey = () => chosen;

async function refreshUntilCurrent() {
  try {
    while (again) {
      again = false;
      const asked = Date.now();
      const address = new URL(location.href);
      if (chosen) address.searchParams.set("chosen", chosen);
      const fresh = await fetchPage(address);
      lacksPage = false;
      update(fresh);
      number = Number(shown().number);
      again ||= number < owed;
      owed = 0;
      refreshedAt = Date.now();
      staleSince = again ? asked : null;
      announce("refreshed", fresh.title);
    }
  } catch {
    // The page stays marked as stale, and the next message tries again.
    hasFailed = lacksPage = true;
  }
  tick();
}

async function hear(message) {
  heardAt = Date.now();
  if (message.time) clockOffset = new Date(message.time) - Date.now();
  if (onPaperSince) noteOutage(onPaperSince);
  if (!lacksPage) onPaperSince = null;
  if (isUnreported() && !lacksPage) {
    if (isLive()) staleSince ??= Date.now();
    await reportOutage();
    if (!isLive() && !isUnreported()) announce("reported");
  }
  const watched = shown().watched?.split("|").filter(Boolean) ?? [];
  const isElsewhere =
    message.after === number && watched.length && message.places?.every((p) => !watched.includes(p));
  if (isElsewhere) number = message.number;
  const isDue = Date.now() - refreshedAt > REFRESH_EVERY_MS;
  if (((isDue || staleSince) && !running) || isOffline()) refresh();
  else if (message.number !== number) catchUp(message.number);
  if (!staleSince) hasFailed = false;
  tick();
  announce("heard", message.number);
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

async function poll() {
  if (polledAt && Date.now() - polledAt > POLL_FOR_MS) hasFailed = true;
  if (polledAt || Date.now() - heardAt < POLL_AFTER_MS) return;
  polledAt = Date.now();
  try {
    const response = await request(body.dataset.head, {}, 3);
    if (response.ok) hear(await response.json());
    else hasFailed = true;
    body.classList.toggle("is-logged-out", response.status === 401 || response.status === 403);
  } catch {
    hasFailed = true;
  }
  polledAt = null;
}

const clockFormat = new Intl.DateTimeFormat("sv-SE", {
  timeZone: body.dataset.zone || undefined,
  timeStyle: "medium",
});

function tick() {
  const now = Date.now();
  const wasLost = isOffline();
  const isSilent = now - heardAt > LOST_AFTER_MS;
  const isStale = staleSince && (wasLost || now - staleSince > LOST_AFTER_MS);
  if (((isSilent && hasFailed) || (isStale && lacksPage)) && !onPaperSince) {
    onPaperSince = Math.min(heardAt, staleSince ?? now) + clockOffset;
    noteOutage(onPaperSince);
  }
  const isLost = body.classList.toggle("is-offline", Boolean(isSilent || isStale || isUnreported()));
  if (isLost && !wasLost) announce("lost");
  const clock = document.getElementById("clock");
  const [before, time] = [clock.textContent, clockFormat.format(now + clockOffset).replaceAll(":", ".")];
  if (time !== before) clock.textContent = time;
  if (time.slice(0, 5) !== before.slice(0, 5)) announce("minute");
  for (const element of document.querySelectorAll("[data-since]")) {
    const seconds = Math.max(0, Math.round((now + clockOffset - new Date(element.dataset.since)) / 1000));
    const age = seconds < 90 ? `${seconds} s` : `${Math.round(seconds / 60)} min`;
    element.textContent = texts.ago.replace("%s", age);
  }
}

export function goLive() {
  connect();
  tick();
  const beat = () => {
    poll();
    tick();
    announce("beat");
  };
  const ticker = new Worker(new URL("ticker.js", import.meta.url));
  ticker.onmessage = beat;
  ticker.onerror = () => setInterval(beat, 400);
}
