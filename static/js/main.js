import { watchAttention } from "./attention.js";
import { watchBar } from "./bar.js";
import { watchDialogs } from "./dialogs.js";
import { watchEmergencies } from "./emergency.js";
import { watchForms } from "./forms.js";
import { watchGrid } from "./grid.js";
import { watchKeys } from "./keys.js";
import { forgetTheKnown, keepTheKnown, showTheKnown } from "./known.js";
import { goLive } from "./live.js";
import { watchPointer } from "./morph.js";
import { csrfToken } from "./page.js";
import { watchSight } from "./sight.js";

document.addEventListener("click", (event) => {
  const setting = event.target.closest("[data-cookie]");
  if (setting) {
    document.cookie = `${setting.dataset.cookie}; path=/; max-age=31536000; samesite=lax`;
    location.reload();
  }
  if (event.target.closest("[data-print]")) print();
  for (const menu of document.querySelectorAll(".menu[open]")) {
    if (!menu.firstElementChild.contains(event.target)) menu.open = false;
  }
});

document.querySelector(".graph[width] path.now")?.scrollIntoView({ inline: "center", block: "nearest" });

if (document.body.dataset.head) {
  watchPointer();
  watchForms();
  watchBar();
  watchKeys();
  watchDialogs();
  watchEmergencies();
  watchAttention();
  watchSight();
  goLive();
  keepTheKnown();
  document.querySelectorAll("[data-grid]").forEach(watchGrid);
}

const kept = document.getElementById("kept");
if (kept) showTheKnown(kept);
document.querySelector("[data-logout]")?.addEventListener("submit", forgetTheKnown);

document.querySelector("[data-max-bytes]")?.addEventListener("change", ({ target }) => {
  target.setCustomValidity(target.files[0]?.size > target.dataset.maxBytes ? target.dataset.tooLarge : "");
});

// After a handover in another tab, the token that this page was drawn with is no longer the login's.
document.addEventListener("submit", ({ target }) => {
  const field = target.elements.csrfmiddlewaretoken;
  if (field) field.value = csrfToken() ?? field.value;
}, true);
