// Steps that one click signs. One that the rules doubt is not signed, and opens as a form.

import { openForm } from "./forms.js";
import { refresh } from "./live.js";
import { newId, request, texts, toast } from "./page.js";

// A button keeps its id until it has an answer, so a double click or a retry writes once.
const ids = new WeakMap();
const busy = new WeakSet();

async function sign(button) {
  if (busy.has(button)) return;
  busy.add(button);
  if (!ids.has(button)) ids.set(button, newId());
  try {
    const response = await request(document.body.dataset.commands, {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify({ ...JSON.parse(button.dataset.command), id: ids.get(button) }),
    });
    const answer = await response.json();
    const form = response.headers.get("Tagbok-Form");
    if (response.ok) {
      button.classList.add("signed");
      toast(`${texts.signed}: ${answer.phrase}`);
    } else if (form && !document.querySelector("dialog[open]")) {
      await openForm(form);
    } else {
      toast(response.status === 401 ? texts.loggedOut : answer.detail, true);
    }
    await refresh();
    if (response.status < 500) ids.delete(button);
  } catch {
    toast(texts.unknown, true);
  }
  busy.delete(button);
}

export function watchCommands() {
  document.addEventListener("click", (event) => {
    const button = event.target.closest("[data-command]");
    // What a desk without contact offers may no longer be right.
    if (button && event.detail < 2 && !document.body.classList.contains("is-offline")) sign(button);
  });
}
