// A sound and the tab's title say that something waits, on every page, until it is answered.

import { unheard } from "./emergency.js";
import { updateParts } from "./morph.js";
import { isOffline, parsed, request } from "./page.js";

const RING_EVERY_MS = 10000;
const ALARM_EVERY_MS = 2500;
const HUSH_MS = 120000;
const ASK_EVERY_MS = 15000;
const WAITING = [880, 1175];
const LOST = [660, 440, 330];
const EMERGENCY = [1320, 880, 1320, 880, 1320];

const body = document.body;
let title = document.title;
const badge = document.getElementById("waiting");
let audio = null;
let waiting = 0;
let alarmedAt = 0;
let asked = { number: null, at: 0 };

// Shared by a person's tabs, so that ten of them do not ring ten times.
const quietKey = `quiet ${body.dataset.head}`;
const quietFor = (ms) => localStorage.setItem(quietKey, Date.now() + ms);
const isQuiet = () => {
  const left = localStorage.getItem(quietKey) - Date.now();
  return left > 0 && left <= HUSH_MS;
};

// A browser stays silent until the page has been touched, and may fall silent again. The
// dispatcher must know that, and only the context's own state tells.
function watchAudio() {
  audio = new AudioContext();
  const show = () => body.classList.toggle("is-muted", audio.state !== "running");
  audio.addEventListener("statechange", show);
  show();
  // WebKit resumes only from inside the gesture's own handler.
  for (const gesture of ["click", "keydown", "touchend"]) {
    document.addEventListener(gesture, () => audio.state === "running" || audio.resume(), true);
  }
}

function ring(tones) {
  if (audio.state !== "running") return void audio.resume().catch(() => null);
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

function announce(count = waiting) {
  const isNew = count > waiting;
  waiting = count;
  const wanted = `${unheard() ? "⚠ " : ""}${isOffline() ? "✕ " : ""}${count ? `(${count}) ` : ""}${title}`;
  if (document.title !== wanted) document.title = wanted;
  badge.hidden = !count;
  badge.firstElementChild.textContent = count;
  if (unheard()) {
    if (Math.abs(Date.now() - alarmedAt) < ALARM_EVERY_MS) return;
    alarmedAt = Date.now();
    ring(EMERGENCY);
  } else if (isOffline() && !isQuiet()) ring(LOST);
  else if (count && (isNew || !isQuiet())) ring(WAITING);
}

async function look(event) {
  const inbox = document.querySelector("[data-attention]");
  if (inbox) return announce(Number(inbox.dataset.attention));
  const number = event?.detail ?? asked.number;
  if (number === asked.number && Date.now() - asked.at < ASK_EVERY_MS) return;
  const own = (asked = { number, at: Date.now() });
  const answer = await request(badge.dataset.ask).then((r) => r.json()).catch(() => null);
  if (own !== asked) return;
  if (!answer?.emergencies) return void (asked = { number: null, at: 0 });
  document.getElementById("known-at").dataset.places = answer.places.join("|");
  updateParts(parsed(answer.emergencies));
  announce(answer.waiting);
}

export function watchAttention() {
  if (!badge) return;
  watchAudio();
  look();
  document.addEventListener("heard", look);
  document.addEventListener("refreshed", (event) => {
    title = event.detail;
    look();
  });
  for (const name of ["beat", "alarmed"]) document.addEventListener(name, () => announce());
  document.addEventListener("lost", () => ring(LOST));
  document.addEventListener("click", (event) => {
    if (event.target.closest("[data-hush]")) quietFor(HUSH_MS);
  });
}
