// The signing bar. A click or a letter only puts a step here, with what the rules say of it.

import { prepare, preview } from "./forms.js";
import { choose, chosenKey } from "./live.js";
import { settle } from "./morph.js";
import { isOffline, say, texts } from "./page.js";

// A step that is left in the bar must not be signed by a stray Enter long afterwards.
const FORGET_AFTER_MS = 120000;

const slot = document.getElementById("bar-armed");
let armed = null;
let forgetTimer;

export const armedStep = () => armed?.step;
export const armedForm = () => armed?.form;

// What has been typed is kept. A tick or a choice is soon made again.
const hasTyped = () =>
  [...(armed?.form.querySelectorAll("textarea, input[type=text], input:not([type])") ?? [])].some(
    (field) => field.name !== "guard" && field.value !== field.defaultValue,
  );

function forgetLater() {
  clearTimeout(forgetTimer);
  forgetTimer = setTimeout(() => hasTyped() || putAway(), FORGET_AFTER_MS);
}

export function arm(step) {
  disarm();
  say("");
  const address = new URL(step.dataset.step, location.href);
  const form = document.getElementById("signing").content.firstElementChild.cloneNode(true);
  form.setAttribute("action", address.pathname);
  if (step.dataset.then) form.dataset.then = step.dataset.then;
  for (const [name, value] of address.searchParams) {
    form.prepend(Object.assign(document.createElement("input"), { type: "hidden", name, value }));
  }
  const own = (armed = { step, form, wasDue: "hotkey" in step.dataset });
  step.classList.add("armed");
  slot.append(form);
  // The bar grows upwards, and may come under a pointer that is about to click again.
  for (const part of form.children) if (!part.matches(".buttons") || step.closest("#bar")) settle(part);
  form.addEventListener("input", forgetLater);
  forgetLater();
  return prepare(form).then(() => {
    const asked = [...form.querySelectorAll("[data-guard] input, [data-questions] [required]")];
    if (armed === own) asked.find((input) => input.offsetParent)?.focus();
  });
}

export function disarm() {
  armed?.step.classList.remove("armed");
  slot.replaceChildren();
  armed = null;
}

export function putAway() {
  if (armed?.step === document.activeElement) armed.step.blur();
  disarm();
  return choose("");
}

export async function chooseRow(key) {
  disarm();
  say("");
  forgetLater();
  await choose(key);
  document.querySelector("main [data-chosen]:not(.done)")?.scrollIntoView({ block: "nearest" });
}

function followThePage() {
  if (!armed || armed.form.hasAttribute("aria-busy")) return;
  const { step, wasDue, form } = armed;
  const isGone = !step.isConnected || step.closest(".gone") || (wasDue && !step.dataset.hotkey);
  if (isGone && !hasTyped()) {
    putAway();
    say(texts.gone, "error");
  } else {
    preview(form);
  }
}

export function watchBar() {
  document.addEventListener("refreshed", followThePage);
  // The phrase has the time of the signing in it.
  document.addEventListener("minute", followThePage);
  document.addEventListener("lost", () => hasTyped() || disarm());
  document.addEventListener("signed", () => putAway());
  document.addEventListener("click", async (event) => {
    const step = event.target.closest("[data-step]");
    const row = event.target.closest("[data-choose]");
    // What a desk without contact offers may no longer be right.
    if (step && step !== armed?.step && !isOffline()) {
      step.focus();
      arm(step);
    } else if (row && event.detail < 2) {
      await chooseRow(row.dataset.choose === chosenKey() ? "" : row.dataset.choose);
      const offer = document.querySelector("#bar-offer .offer");
      if (offer) settle(offer);
      // By keyboard, the steps on offer are otherwise a long way off.
      if (!event.detail) offer?.querySelector("a, button")?.focus();
    } else if (event.target.closest("#bar [data-close]")) {
      putAway();
    }
  });
}
