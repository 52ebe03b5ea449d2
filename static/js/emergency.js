// An emergency message covers the page, and any form on it, until it has been acknowledged.

import { refresh } from "./live.js";
import { settle } from "./morph.js";
import { announce, isOffline, post, texts } from "./page.js";

const dialog = document.getElementById("alarmed");
const heard = new Set();
let isPutAside = false;

export const unheard = () =>
  [...document.querySelectorAll("[data-unheard]")].find((each) => !heard.has(each.dataset.unheard));

function show() {
  const next = unheard();
  isPutAside &&= isOffline();
  if (!next || isPutAside) return dialog.open && dialog.close();
  if (dialog.open && dialog.dataset.entry === next.dataset.unheard) return;
  dialog.dataset.entry = next.dataset.unheard;
  dialog.querySelector("#alarmed-text").replaceChildren(...next.cloneNode(true).children);
  dialog.querySelector("[data-failure]").textContent = "";
  if (!dialog.open) dialog.showModal();
  // Keys and clicks that were meant for what was here before must not acknowledge it.
  dialog.querySelector("h1").focus();
  settle(dialog.querySelector("[data-heard]"));
  announce("alarmed");
}

async function acknowledge() {
  const { unheard: entry, action } = unheard().dataset;
  const response = await post(action, { entry }).catch(() => null);
  // If it is refused, the emergency has ended or the duty has.
  if (response?.ok || response?.status === 409) {
    heard.add(entry);
    refresh();
    show();
  } else {
    dialog.querySelector("[data-failure]").textContent = response?.status === 401 ? texts.loggedOut : texts.unknown;
  }
}

export function watchEmergencies() {
  show();
  document.addEventListener("morphed", show);
  dialog.addEventListener("cancel", (event) => event.preventDefault());
  // A browser lets a second Esc through.
  dialog.addEventListener("close", show);
  dialog.querySelector("[data-heard]").addEventListener("click", acknowledge);
  dialog.querySelector("[data-put-aside]").addEventListener("click", () => {
    isPutAside = true;
    show();
  });
}
