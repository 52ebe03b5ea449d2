import { watchCommands } from "./commands.js";
import { watchForms } from "./forms.js";
import { goLive } from "./live.js";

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

document.querySelector(".graph.wide path.now")?.scrollIntoView({ inline: "center", block: "nearest" });

if (document.body.dataset.head) {
  goLive();
  watchCommands();
  watchForms();
}
