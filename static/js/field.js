// The pages on a telephone. A start is shown only while the last answer is seconds old.

import { newId, parsed, post, request } from "./page.js";

const ASK_EVERY_MS = 3000;
const FRESH_FOR_MS = 10000;
const KEPT_FOR_MS = 7 * 24 * 3600 * 1000;

const { body } = document;
const screen = document.getElementById("screen");
const keptKey = `field ${location.pathname}`;
const served = new WeakMap();
// When the latest request that was answered was sent. One of the two clocks stops in sleep, and
// the other can be set.
let heard = null;
let asked = 0;
let shown = 0;

const moment = () => [Date.now(), performance.now()];
const isFresh = () => heard && moment().every((now, n) => Math.abs(now - heard[n]) < FRESH_FOR_MS);
const showContact = () => body.classList.toggle("is-live", Boolean(isFresh()));

// What has not changed is left alone, with all that has been typed in it.
function update(fresh) {
  const old = [...screen.children];
  const wanted = [...fresh.children].map((part) => {
    const index = old.findIndex((each) => served.get(each) === part.outerHTML);
    if (index >= 0) return old.splice(index, 1)[0];
    served.set(part, part.outerHTML);
    return part;
  });
  for (const part of old) part.remove();
  wanted.forEach((part, n) => screen.children[n] === part || screen.insertBefore(part, screen.children[n] ?? null));
}

function keepForOffline(title) {
  const code = document.querySelector("#end-code .code")?.textContent;
  const ring = document.getElementById("ring")?.href;
  try {
    if (title) localStorage.setItem(keptKey, JSON.stringify({ code, ring, title, at: Date.now() }));
    else localStorage.removeItem(keptKey);
  } catch {
    // The code is still on this page.
  }
}

async function refresh() {
  const [sent, own] = [moment(), ++asked];
  const text = await request(location.pathname).then((response) => response.text(), () => "").catch(() => "");
  const fresh = parsed(text).getElementById("screen");
  if (fresh && own > shown) {
    [heard, shown] = [sent, own];
    update(fresh);
    keepForOffline(fresh.dataset.title);
  }
  body.classList.remove("is-asking");
  showContact();
}

function tell(form, { faults = [], doubts = [] }) {
  for (const said of form.querySelectorAll(".fault")) said.remove();
  const paragraphs = [...faults, ...doubts.map(({ text }) => text)].map((textContent) =>
    Object.assign(document.createElement("p"), { className: "fault status stop", role: "alert", textContent }),
  );
  const ticks = doubts.map(({ key }) => {
    const label = Object.assign(document.createElement("label"), { className: "fault tick" });
    const box = { type: "checkbox", name: "answered", value: key, required: true };
    label.append(Object.assign(document.createElement("input"), box), ` ${body.dataset.sure}`);
    return label;
  });
  form.querySelector("button").before(...paragraphs, ...ticks);
  paragraphs[0]?.scrollIntoView({ block: "center" });
}

async function sign(form) {
  const button = form.querySelector("button");
  // The same id at every try, so that nothing is signed twice.
  form.dataset.id ??= newId();
  const fields = [...new FormData(form), ["id", form.dataset.id]];
  button.disabled = true;
  const answer = await post(location.pathname, fields).then((response) => response.json()).catch(() => ({}));
  if (answer.written || answer.is_spent) delete form.dataset.id;
  tell(form, answer.written || answer.faults || answer.doubts ? answer : { faults: [body.dataset.unsent] });
  if (answer.written) {
    form.reset();
    form.closest("details")?.removeAttribute("open");
    // What was on the screen is older than what has just been signed.
    lookAgain();
    scrollTo(0, 0);
  }
  button.disabled = false;
}

function lookAgain() {
  heard = null;
  shown = asked;
  body.classList.add("is-asking");
  setTimeout(() => body.classList.remove("is-asking"), ASK_EVERY_MS);
  showContact();
  if (!document.hidden) refresh();
}

function goLive() {
  for (const part of screen.children) served.set(part, part.outerHTML);
  document.addEventListener("submit", (event) => {
    event.preventDefault();
    sign(event.target);
  });
  document.addEventListener("visibilitychange", lookAgain);
  for (const name of ["pageshow", "online", "offline"]) addEventListener(name, lookAgain);
  setInterval(() => document.hidden || refresh(), ASK_EVERY_MS);
  setInterval(showContact, 500);
  lookAgain();
}

function showWhatIsKept() {
  const { code, ring } = JSON.parse(localStorage.getItem(keptKey)) ?? {};
  document.querySelector("#kept .code").textContent = code ?? "";
  document.getElementById("kept").hidden = !code;
  Object.assign(document.getElementById("ring"), { href: ring ?? "", hidden: !ring });
  addEventListener("online", () => location.reload());
}

function takeTheCode(form) {
  if (location.hash.length < 2) return;
  form.elements.code.value = decodeURIComponent(location.hash.slice(1));
  history.replaceState(null, "", location.pathname);
}

function listWhatIsOpen(form) {
  for (const key of Object.keys(localStorage).filter((each) => each.startsWith("field /"))) {
    const { title, at } = JSON.parse(localStorage.getItem(key));
    const link = { className: "button", href: key.slice("field ".length), textContent: title };
    if (Date.now() - at > KEPT_FOR_MS) localStorage.removeItem(key);
    else form.before(Object.assign(document.createElement("a"), link));
  }
}

document.querySelector("[data-language]").addEventListener("click", ({ target }) => {
  document.cookie = `tagbok_language=${target.dataset.language}; path=/; max-age=31536000; samesite=lax`;
  const code = document.querySelector("[name=code]")?.value;
  if (code) history.replaceState(null, "", `#${encodeURIComponent(code)}`);
  location.reload();
});

const entrance = document.querySelector("[data-entrance]");
if (entrance) {
  takeTheCode(entrance);
  addEventListener("hashchange", () => takeTheCode(entrance));
  listWhatIsOpen(entrance);
}
if ("live" in body.dataset) goLive();
if ("offline" in body.dataset) showWhatIsKept();
else navigator.serviceWorker?.register(body.dataset.worker).catch(() => null);
