// Command forms, in a dialog, on a page or in the bar. The server judges a form as it is filled in,
// and nothing typed is ever replaced.

import { catchUp } from "./live.js";
import { newId, post, say, texts } from "./page.js";
import { showVerdict } from "./verdict.js";

const PREVIEW_AFTER_MS = 150;
const states = new WeakMap();
const isSigning = (form) => form.hasAttribute("aria-busy");

export function prepare(form) {
  if (!states.has(form)) {
    states.set(form, { id: newId(), asked: 0, timer: null });
    showWhatApplies(form);
    form.previewed = preview(form);
  }
  return form.previewed;
}

export function showWhatApplies(form) {
  for (const field of form.querySelectorAll("[data-when]")) {
    const deciding = form.elements[field.dataset.when];
    const value = deciding?.type === "checkbox" && !deciding.checked ? "" : deciding?.value;
    const isAmong = (values) => !deciding?.disabled && values.split(" ").includes(value);
    field.hidden = !isAmong(field.dataset.is);
    for (const input of field.querySelectorAll("[name]")) {
      input.disabled = field.hidden;
      if (field.dataset.needed) input.required = isAmong(field.dataset.needed);
    }
  }
}

async function send(form, extra) {
  const fields = new URLSearchParams(new FormData(form));
  for (const [name, value] of Object.entries(extra)) fields.set(name, value);
  const response = await post(form.getAttribute("action"), fields);
  return response.status === 401 ? { detail: texts.loggedOut } : response.json();
}

export async function preview(form) {
  const state = states.get(form);
  if (isSigning(form)) return;
  const asked = ++state.asked;
  // Until it names who was spoken with, the rules would only say that this is another's to sign.
  if (form.elements.oral?.required && !form.elements.oral.value) return showVerdict(form, {}, {});
  const answer = await send(form, { preview: "1" }).catch(() => null);
  if (!answer) return;
  // The first answer is shown even if a later one is on its way, since Enter may wait for it.
  if (asked === state.asked || !state.isShown) showVerdict(form, answer, { isTyping: Boolean(state.timer) });
  state.isShown = "html" in answer;
}

async function sign(form) {
  const state = states.get(form);
  if (isSigning(form)) return;
  // The bar signs only what it has shown.
  if (form.elements.bar && !state.isShown) return preview(form);
  form.setAttribute("aria-busy", "true");
  state.asked++;
  // The server takes it as confirmed only if these are the very items that it would ask for.
  const ticked = [...form.querySelectorAll("[data-checklist] :checked")];
  const checked = JSON.stringify(ticked.map((box) => box.labels[0].textContent.trim()));
  const answer = await send(form, { id: state.id, checked }).catch(() => ({ detail: texts.unknown }));
  form.removeAttribute("aria-busy");
  if (!answer.written) {
    if (!form.isConnected) say(answer.detail ?? texts.gone, "error");
    return showVerdict(form, answer, { wasSigning: true });
  }
  state.id = newId();
  const goesOn = form.dataset.then && !form.closest("dialog");
  form.dispatchEvent(new Event("signed", { bubbles: true }));
  say(`✓ ${texts.signed}: ${answer.phrase}`, "signed");
  if (answer.then) return location.assign(answer.then);
  if (goesOn) return location.assign(form.dataset.then);
  if (Number(document.getElementById("known-at").dataset.number) < answer.written) catchUp(answer.written);
}

export function watchForms() {
  const prepareAll = () => document.querySelectorAll("main [data-command-form]").forEach(prepare);
  prepareAll();
  document.addEventListener("refreshed", () => {
    prepareAll();
    document.querySelectorAll("dialog[open] [data-command-form]").forEach(preview);
  });
  document.addEventListener("input", (event) => {
    const form = event.target.closest("[data-command-form]");
    if (!form || !event.target.name || event.target.name === "guard") return;
    showWhatApplies(form);
    const state = states.get(form);
    clearTimeout(state.timer);
    state.timer = setTimeout(() => preview(form), PREVIEW_AFTER_MS);
  });
  document.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && event.ctrlKey) event.target.closest("[data-command-form]")?.requestSubmit();
  });
  document.addEventListener("submit", (event) => {
    if (!event.target.matches("[data-command-form]")) return;
    event.preventDefault();
    clearTimeout(states.get(event.target).timer);
    sign(event.target);
  });
}
