// Work by keyboard. A letter only points at a step, and digits choose a train. Enter signs.

import { arm, armedForm, armedStep, chooseRow, disarm, putAway } from "./bar.js";
import { chosenKey } from "./live.js";
import { letGo } from "./morph.js";
import { isInSight, isOffline, say, texts } from "./page.js";

const NUMBER_WITHIN_MS = 2000;
// An Enter that was typed ahead signs only if the bar has caught up by then.
const AHEAD_MS = 1000;

let typed = { digits: "", letter: "", at: 0 };
// Keys take effect one after the other, since some wait for the server.
let queue = Promise.resolve();
let queued = 0;

function inTurn(action) {
  queued++;
  queue = queue.then(action).catch(reportError).finally(() => queued--);
}

function candidates(letter) {
  const within = chosenKey() && letter !== "G" ? ["[data-chosen]", "#bar-offer"] : ["#inbox", "body"];
  const found = within.flatMap((part) => [...document.querySelectorAll(`${part} [data-hotkey="${letter}"]`)]);
  const usable = found.filter((step) => !step.closest(".gone") && isInSight(step));
  // The same step may be offered both in the inbox and on the sheet.
  const keyOf = (step) => step.dataset.key ?? step.href;
  return usable.filter((step, n) => usable.findIndex((other) => keyOf(other) === keyOf(step)) === n);
}

function point(letter) {
  const before = armedStep() ?? document.activeElement;
  disarm();
  letGo();
  for (const step of document.querySelectorAll(".settling")) step.classList.remove("settling");
  // If the page could not be fetched, it still marks the row that was chosen before.
  const isBehind = chosenKey() && document.getElementById("bar-offer")?.dataset.for !== chosenKey();
  const steps = (isOffline() || isBehind) && letter !== "G" ? [] : candidates(letter);
  const next = steps[(steps.indexOf(before) + 1) % steps.length];
  // With nothing to point at, the Enter that follows must not act on what had the focus before.
  if (!next) {
    document.activeElement.blur();
    const why = isOffline() ? texts.noContact : chosenKey() ? texts.noStepHere : texts.noStep;
    return say(why.replace("%s", letter));
  }
  next.focus();
  if (next.dataset.step) return arm(next);
  if (letter !== "G") say(texts.opens.replace("%s", next.textContent.slice(0, -1).trim()));
}

function typeNumber(key) {
  const isFresh = Date.now() - typed.at > NUMBER_WITHIN_MS;
  const before = isFresh ? "" : typed.digits;
  const digits = key === "Backspace" ? before.slice(0, -1) : before + key;
  const own = (typed = { digits, letter: isFresh ? "" : typed.letter, at: Date.now() });
  inTurn(async () => {
    disarm();
    document.activeElement.blur();
    if (typed !== own && typed.digits.startsWith(digits) && typed.digits) return;
    await chooseRow(digits && `train|${digits}`);
    // "B 117" means the same as "117 B".
    if (own.letter && digits) await point(own.letter);
  });
}

function enter() {
  const pressed = Date.now();
  inTurn(async () => {
    const form = armedForm();
    await form?.previewed;
    if (Date.now() - pressed > AHEAD_MS || form !== armedForm()) return;
    if (form) form.requestSubmit();
    else if (document.activeElement.matches("a[data-hotkey]")) document.activeElement.click();
  });
}

function turnChoice(by) {
  const choices = [...(armedForm()?.querySelector("fieldset[data-question]")?.elements ?? [])];
  const index = choices.findIndex((choice) => choice.checked);
  choices.at((index + by) % choices.length)?.click();
}

function press(event) {
  const { target } = event;
  const key = event.key?.length === 1 ? event.key.toUpperCase() : event.key;
  if (event.repeat && key === "Enter" && !target.matches("textarea")) return event.preventDefault();
  if (event.ctrlKey || event.metaKey || event.altKey || document.querySelector("dialog:modal")) return;
  const isInForm = document.querySelector("dialog[open]");
  if (key === "Escape") typed = { digits: "", letter: "", at: 0 };
  if (key === "Escape" && !isInForm) return inTurn(putAway);
  if (target.matches("textarea, select, input:not([type=radio], [type=checkbox])")) return;
  const direct = document.querySelector(`[data-shortcut="${CSS.escape(key)}"]`);
  if (direct && !event.repeat) {
    event.preventDefault();
    direct.click();
  } else if (isInForm || target.closest("main form")) {
    return;
  } else if (key === "Enter" && (queued || (armedForm() && [armedStep(), document.body].includes(target)))) {
    event.preventDefault();
    typed.at = 0;
    enter();
  } else if (/^(\d|Backspace)$/.test(key) && document.querySelector(".screen.desk")) {
    typeNumber(key);
  } else if (/^[A-Z]$/.test(key) && !event.repeat) {
    // The letter must not land in a box that its own step opens.
    event.preventDefault();
    typed = { digits: "", letter: key, at: Date.now() };
    inTurn(() => point(key));
  } else if (/^Arrow(Left|Right)$/.test(key) && armedForm() && !target.matches("input")) {
    event.preventDefault();
    inTurn(() => turnChoice(key === "ArrowRight" ? 1 : -1));
  } else if (key === "Tab" && !event.shiftKey && armedForm() && target === armedStep()) {
    event.preventDefault();
    [...armedForm().elements].find((control) => control.offsetParent && !control.matches("fieldset"))?.focus();
  }
}

export function watchKeys() {
  document.addEventListener("keydown", press);
  document.addEventListener("click", (event) => {
    if (event.target.closest("[data-help]")) document.getElementById("help").showModal();
  });
}
