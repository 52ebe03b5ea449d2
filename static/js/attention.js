// A sound and the tab's title say that something waits, on every page, until it is answered.

import { request } from "./page.js";

const RING_EVERY_MS = 10000;
const HUSH_MS = 120000;
const ASK_EVERY_MS = 15000;

const body = document.body;
let title = document.title;
const badge = document.getElementById("waiting");
let audio = null;
let waiting = 0;
let asked = { number: null, at: 0 };

// Shared by a person's tabs, so that ten of them do not ring ten times.
const quietKey = `quiet ${body.dataset.head}`;
const quietFor = (ms) => localStorage.setItem(quietKey, Date.now() + ms);
const isQuiet = () => {
  const left = localStorage.getItem(quietKey) - Date.now();
  return left > 0 && left <= HUSH_MS;
};

function ring(tones) {
  audio ??= new AudioContext();
  // A browser stays silent until the page has been touched, and the dispatcher must know that.
  body.classList.toggle("is-muted", audio.state !== "running" && !navigator.userActivation?.hasBeenActive);
  if (body.classList.contains("is-muted")) return;
  audio.resume();
  quietFor(RING_EVERY_MS);
  tones.forEach((frequency, n) => {
    const start = audio.currentTime + 0.2 * n;
    const gain = new GainNode(audio, { gain: 0.25 });
    const tone = new OscillatorNode(audio, { frequency });
    gain.gain.setTargetAtTime(0, start + 0.05, 0.06);
    tone.connect(gain).connect(audio.destination);
    tone.start(start);
    tone.stop(start + 0.4);
  });
}

function announce(count) {
  const isNew = count > waiting;
  waiting = count;
  const lost = body.classList.contains("is-offline") ? "✕ " : "";
  document.title = `${lost}${count ? `(${count}) ` : ""}${title}`;
  badge.hidden = !count;
  badge.firstElementChild.textContent = count;
  if (count && (isNew || !isQuiet())) ring([880, 1175]);
}

async function look(event) {
  const inbox = document.querySelector("[data-attention]");
  if (inbox) return announce(Number(inbox.dataset.attention));
  const number = event?.detail ?? asked.number;
  if (number === asked.number && Date.now() - asked.at < ASK_EVERY_MS) return announce(waiting);
  asked = { number, at: Date.now() };
  const answer = await request(badge.dataset.ask).then((r) => r.json(), () => null).catch(() => null);
  if (answer) announce(answer.waiting);
}

export function watchAttention() {
  if (!badge) return;
  look();
  document.addEventListener("heard", look);
  document.addEventListener("refreshed", (event) => {
    title = event.detail;
    look();
  });
  document.addEventListener("lost", () => {
    ring([660, 440, 330]);
    announce(waiting);
  });
  for (const touch of ["pointerup", "keydown"]) {
    document.addEventListener(touch, () => body.classList.remove("is-muted"));
  }
  document.addEventListener("click", (event) => {
    if (event.target.closest("[data-hush]")) quietFor(HUSH_MS);
  });
}
