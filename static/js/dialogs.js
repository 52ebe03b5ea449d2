// Forms that open over the page. They leave the header free, so that an emergency can be sent, and
// what was typed in one is there when it is opened again.

import { putAway } from "./bar.js";
import { prepare, preview, showWhatApplies } from "./forms.js";
import { fetchPage, say, texts } from "./page.js";

const DRAFT_KEPT_MS = 3600000;
// What is ticked or typed in order to sign is never done in advance.
const DELIBERATE = ["answered", "guard"];

const ordinary = document.getElementById("dialog");
const urgent = document.getElementById("urgent");
const draftKey = (form) => `draft ${document.getElementById("who").textContent} ${form.dataset.address}`;
const nameOf = (control) => `${control.name} ${[...control.form.elements].filter((c) => c.name === control.name).indexOf(control)}`;
const valueOf = (control) => (control.type === "checkbox" ? "checked" : "value");

function keepDraft({ target }) {
  const form = target.closest("dialog form");
  if (!form || !target.name || DELIBERATE.includes(target.name)) return;
  const { values = {} } = JSON.parse(sessionStorage.getItem(draftKey(form))) ?? {};
  values[nameOf(target)] = target[valueOf(target)];
  sessionStorage.setItem(draftKey(form), JSON.stringify({ values, at: Date.now() }));
}

function bringBackDraft(form) {
  const draft = JSON.parse(sessionStorage.getItem(draftKey(form)));
  if (!draft || Date.now() - draft.at > DRAFT_KEPT_MS) return sessionStorage.removeItem(draftKey(form));
  for (const control of [...form.elements].filter((c) => c.name && nameOf(c) in draft.values)) {
    control[valueOf(control)] = draft.values[nameOf(control)];
    control.closest("details")?.setAttribute("open", "");
  }
  const notice = Object.assign(document.createElement("p"), { className: "detail" });
  const empty = Object.assign(document.createElement("button"), { type: "button", className: "plain" });
  empty.append(texts.empty);
  notice.append(`${texts.draft} `, empty);
  form.querySelector(".fields").before(notice);
  empty.addEventListener("click", () => {
    sessionStorage.removeItem(draftKey(form));
    form.reset();
    notice.remove();
    showWhatApplies(form);
    focusFirst(form);
    preview(form);
  });
}

// The first thing that is still to be filled in.
export function focusFirst(form) {
  const fields = [...form.querySelectorAll(".field :is(input, select, textarea)")].filter((c) => c.offsetParent);
  const empty = fields.filter((control) => !control.value);
  const typed = form.querySelector(".danger") && empty.find((control) => control.matches("textarea"));
  (typed || empty.find((c) => c.required) || empty[0] || fields[0] || form.querySelector(".buttons button")).focus();
}

function cover(isCovered) {
  document.getElementById("shade").hidden = !isCovered;
  for (const part of document.querySelectorAll("main, #bar")) part.inert = isCovered;
}

async function open(link) {
  const dialog = "urgent" in link.dataset ? urgent : ordinary;
  try {
    const form = document.importNode((await fetchPage(link.href)).getElementById("command-form"), true);
    form.dataset.address = link.href;
    if (dialog === urgent) for (const named of [form, form.querySelector("h1")]) named.removeAttribute("id");
    if (dialog === urgent) for (const label of form.querySelectorAll("[for]")) label.htmlFor = form.querySelector(`#${label.htmlFor}`).id += "-urgent";
    dialog.replaceChildren(form);
    bringBackDraft(form);
    if (dialog === urgent) dialog.showModal();
    else {
      dialog.show();
      cover(true);
      putAway();
    }
    prepare(form);
    focusFirst(form);
  } catch (error) {
    say(error.name === "Error" ? error.message : texts.unknown, "error");
  }
}

function close(dialog) {
  if (dialog === ordinary) cover(false);
  dialog?.close();
}

export function watchDialogs() {
  document.addEventListener("input", keepDraft);
  document.addEventListener("click", (event) => {
    const link = event.target.closest("a[data-form]");
    if (link && !event.ctrlKey && !event.metaKey) {
      event.preventDefault();
      open(link);
    }
    if (event.target.closest("dialog [data-close]")) close(event.target.closest("dialog"));
  });
  document.addEventListener("keydown", (event) => {
    if (event.key === "Escape" && ordinary.open && !document.querySelector("dialog:modal")) close(ordinary);
  });
  document.addEventListener("signed", ({ target }) => {
    const dialog = target.closest("dialog");
    if (!dialog) return;
    sessionStorage.removeItem(draftKey(target));
    close(dialog);
    // The link that opened it has the focus again, and a second Enter would open it anew.
    if (!ordinary.open) document.activeElement.blur();
  });
  const own = document.querySelector("main #command-form");
  if (own) focusFirst(own);
}
