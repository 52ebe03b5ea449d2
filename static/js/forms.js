// Command forms. The server judges the form as it is filled in; nothing typed is ever replaced.

import { refresh } from "./live.js";
import { fetchPage, newId, request, texts, toast } from "./page.js";

const PREVIEW_AFTER_MS = 150;
// Half a train number is no train's, and a doubt that is always there is soon not read.
const DOUBT_AFTER_TYPING_MS = 700;
const dialog = document.getElementById("dialog");
const states = new WeakMap();

function prepare(form) {
  if (states.has(form)) return;
  states.set(form, { id: newId(), asked: 0, timer: null, isSigning: false });
  showWhatApplies(form);
  preview(form);
}

function showWhatApplies(form) {
  for (const field of form.querySelectorAll("[data-when]")) {
    const deciding = form.elements[field.dataset.when];
    field.hidden = deciding?.disabled || !field.dataset.is.split(" ").includes(deciding?.value);
    for (const input of field.querySelectorAll("[name]")) input.disabled = field.hidden;
  }
}

async function send(form, extra) {
  const body = new URLSearchParams(new FormData(form));
  for (const [name, value] of Object.entries(extra)) body.set(name, value);
  const response = await request(form.getAttribute("action"), { method: "POST", body });
  return response.status === 401 ? { detail: texts.loggedOut } : response.json();
}

async function preview(form) {
  const state = states.get(form);
  const asked = ++state.asked;
  const answer = await send(form, { preview: "1" }).catch(() => null);
  if (answer && asked === state.asked) show(form, answer, false);
}

function paragraph(text) {
  return Object.assign(document.createElement("p"), { className: "reason", textContent: text });
}

function show(form, answer, wasSigning) {
  const verdict = form.querySelector("[data-verdict]");
  verdict.innerHTML = answer.html ?? "";
  if (answer.detail) verdict.append(paragraph(answer.detail));
  for (const input of form.querySelectorAll("[aria-invalid]")) input.removeAttribute("aria-invalid");
  for (const [name, message] of Object.entries(answer.errors ?? {})) {
    const input = form.querySelector(`[name="${CSS.escape(name)}"]`);
    // A field that has not been reached yet is not a mistake.
    if (!wasSigning && input && !input.value) continue;
    input?.setAttribute("aria-invalid", "true");
    input?.closest("details")?.setAttribute("open", "");
    verdict.append(paragraph([input?.labels?.[0]?.textContent, message].filter(Boolean).join(": ")));
  }
  if (answer.doubts || answer.errors) showDoubts(form, answer.doubts ?? [], wasSigning);
  if (answer.checklist) {
    showChecklist(form.querySelector("[data-checklist]"), answer.checklist);
    const deviation = form.querySelector("[data-deviation]");
    deviation.hidden = !answer.may_deviate && !form.elements.deviation.value;
  }
}

// A tick stays with its doubt's key. The server signs only if it is sent the key of every doubt.
function showDoubts(form, doubts, wasSigning) {
  const list = form.querySelector("[data-doubts]");
  const tickOf = (box) => box.querySelector("input");
  for (const box of [...list.children]) {
    if (!doubts.some(({ key }) => key === tickOf(box).value)) box.remove();
  }
  for (const { key, text } of doubts) {
    let box = [...list.children].find((shown) => tickOf(shown).value === key);
    if (!box) {
      box = list.appendChild(form.querySelector("[data-doubt]").content.firstElementChild.cloneNode(true));
      tickOf(box).value = key;
      box.hidden = Boolean(states.get(form).timer);
      setTimeout(() => (box.hidden = false), DOUBT_AFTER_TYPING_MS);
    }
    const said = box.querySelector("[data-text]");
    // A screen reader would read it out again at every preview.
    if (said.textContent !== text) said.textContent = text;
    if (wasSigning && !tickOf(box).checked) {
      box.hidden = box.querySelector("[data-unanswered]").hidden = false;
      box.scrollIntoView({ block: "nearest" });
    }
  }
}

function showChecklist(box, items) {
  for (const label of box.querySelectorAll("label")) {
    if (!items.includes(label.textContent.trim())) label.remove();
  }
  const present = [...box.querySelectorAll("label")].map((label) => label.textContent.trim());
  for (const item of items.filter((text) => !present.includes(text))) {
    const label = document.createElement("label");
    label.append(Object.assign(document.createElement("input"), { type: "checkbox", required: true }));
    label.append(` ${item}`);
    box.append(label);
  }
  box.hidden = !items.length;
}

async function sign(form) {
  const state = states.get(form);
  if (state.isSigning) return;
  state.isSigning = true;
  form.setAttribute("aria-busy", "true");
  state.asked++;
  // The server takes it as confirmed only if these are the very items that it would ask for.
  const ticked = [...form.querySelectorAll("[data-checklist] :checked")];
  const checked = JSON.stringify(ticked.map((box) => box.labels[0].textContent.trim()));
  const answer = await send(form, { id: state.id, checked }).catch(() => ({ detail: texts.unknown }));
  state.isSigning = false;
  form.removeAttribute("aria-busy");
  if (!answer.written) return show(form, answer, true);
  state.id = newId();
  toast(`${texts.signed}: ${answer.phrase}`);
  if (dialog.contains(form)) dialog.close();
  else if (form.dataset.then) return location.assign(form.dataset.then);
  refresh();
}

export async function openForm(address) {
  try {
    const form = document.importNode((await fetchPage(address)).getElementById("command-form"), true);
    dialog.replaceChildren(form);
    dialog.showModal();
    prepare(form);
  } catch (error) {
    toast(error.name === "Error" ? error.message : texts.unknown, true);
  }
}

export function watchForms() {
  const prepareAll = () => document.querySelectorAll("[data-command-form]").forEach(prepare);
  prepareAll();
  document.addEventListener("refreshed", () => {
    prepareAll();
    const open = dialog.open && dialog.querySelector("[data-command-form]");
    if (open && !states.get(open).isSigning) preview(open);
  });
  document.addEventListener("click", (event) => {
    const link = event.target.closest("a[data-form]");
    if (link && !event.ctrlKey && !event.metaKey) {
      event.preventDefault();
      openForm(link.href);
    }
    event.target.closest("[data-close]")?.closest("dialog").close();
  });
  document.addEventListener("input", (event) => {
    const form = event.target.closest("[data-command-form]");
    if (!form || !event.target.name) return;
    showWhatApplies(form);
    const state = states.get(form);
    clearTimeout(state.timer);
    state.timer = setTimeout(() => preview(form), PREVIEW_AFTER_MS);
  });
  document.addEventListener("submit", (event) => {
    if (!event.target.matches("[data-command-form]")) return;
    event.preventDefault();
    clearTimeout(states.get(event.target).timer);
    sign(event.target);
  });
}
