// What is in sight. A panel counts what it hides, and the book is told which orders have been shown.

import { isInSight, post, texts } from "./page.js";

const COUNTED = ":is([data-counted], [data-hotkey]):not(.gone, .gone *)";
const told = new Set();
let shownBefore = new Set();

function hidden(scroller) {
  const frame = scroller.getBoundingClientRect();
  const top = frame.top + (scroller.querySelector("thead")?.offsetHeight ?? 0);
  const outside = [...scroller.querySelectorAll(COUNTED)].filter((element) => {
    const box = element.getBoundingClientRect();
    const [x, y] = [box.left + Math.min(box.width / 2, 40), box.top + box.height / 2];
    return y < top || y + Math.min(box.height / 4, 10) > frame.bottom || x > frame.right;
  });
  return outside.filter((element) => !outside.some((other) => other !== element && other.contains(element)));
}

// Twice, since the count itself takes room from its panel.
function count() {
  countOnce();
  countOnce();
}

function countOnce() {
  for (const button of document.querySelectorAll("[data-beyond]")) {
    const scroller = button.previousElementSibling;
    const outside = hidden(scroller);
    const isAbove = (element) => element.getBoundingClientRect().top < scroller.getBoundingClientRect().top + 40;
    const arrow = outside.every(isAbove) ? "↑" : outside.some(isAbove) ? "↕" : "↓";
    const text = outside.length ? `${arrow} ${texts.beyond.replace("%s", outside.length)}` : "";
    if (button.textContent !== text) button.textContent = text;
    button.hidden = !outside.length;
  }
}

// A row counts as shown when it has been in sight for two beats running.
async function tellWhatIsShown() {
  const rows = document.hidden ? [] : [...document.querySelectorAll("[data-shows]:not(.gone)")];
  const shown = new Set(rows.filter((row) => !told.has(row.dataset.shows) && isInSight(row)).map((row) => row.dataset.shows));
  const entries = [...shown].filter((entry) => shownBefore.has(entry));
  shownBefore = shown;
  if (!entries.length) return;
  entries.forEach((entry) => told.add(entry));
  const response = await post(texts.seen, entries.map((entry) => ["entry", entry])).catch(() => null);
  if (!response?.ok) entries.forEach((entry) => told.delete(entry));
}

export function watchSight() {
  count();
  document.addEventListener("morphed", () => requestAnimationFrame(count));
  document.addEventListener("scroll", count, true);
  addEventListener("resize", count);
  document.addEventListener("beat", tellWhatIsShown);
  document.addEventListener("click", ({ target }) => {
    if (!target.matches("[data-beyond]")) return;
    const outside = hidden(target.previousElementSibling);
    const below = outside.find((element) => element.getBoundingClientRect().bottom > target.getBoundingClientRect().top);
    (below ?? outside[0])?.scrollIntoView({ block: "center", inline: "nearest" });
  });
}
