// The grid for what was written on paper: more rows, and nothing typed lost by a reload.

const MORE_ROWS = 4;
// Its times have no dates, so a draft must not be there at the next outage.
const DRAFT_KEPT_MS = 12 * 3600000;

function addRow(rows) {
  const row = rows.lastElementChild.cloneNode(true);
  const number = rows.children.length + 1;
  for (const control of row.querySelectorAll("[name]")) {
    control.name = control.name.replace(/\d+/, number);
    control.removeAttribute("aria-invalid");
    if (control.type === "hidden") continue;
    control.value = "";
    control.setAttribute("aria-label", control.getAttribute("aria-label").replace(/\d+/, number));
  }
  rows.append(row);
}

const controlsOf = (row) => [...row.querySelectorAll("[name]")];
const columnOf = (control) => control.name.replace(/\d+/, "");
const cellsOf = (row) => Object.fromEntries(controlsOf(row).map((c) => [columnOf(c), c.value]));
const isSettled = (control) => control.type === "hidden";
const isFilled = (row) => controlsOf(row).some((control) => !isSettled(control) && control.value);

// The rows may have moved since, so each goes back to its own train or work, or to a blank row.
function bringBack(form, cells) {
  const body = form.querySelector(`.${"t-train" in cells ? "trains" : "works"} tbody`);
  const fits = (row) =>
    !isFilled(row) && controlsOf(row).every((c) => !isSettled(c) || c.value === cells[columnOf(c)]);
  if (![...body.children].some(fits)) addRow(body);
  for (const control of controlsOf([...body.children].find(fits) ?? body.lastElementChild)) {
    if (!isSettled(control)) control.value = cells[columnOf(control)] ?? "";
  }
}

export function watchGrid(form) {
  const draft = `paper ${document.getElementById("who").textContent} ${location.pathname}`;
  const { outage } = form.dataset;
  const saved = JSON.parse(sessionStorage.getItem(draft));
  // What was typed before the outage had been reported belongs to it.
  const isOurs = saved && Date.now() - saved.at < DRAFT_KEPT_MS && [outage, ""].includes(saved.outage);
  const kept = isOurs ? saved.rows : [];
  for (const cells of kept) bringBack(form, cells);
  let isTyped = kept.length > 0;
  form.addEventListener("input", () => {
    isTyped = true;
    const rows = [...form.querySelectorAll("[data-row]")].filter(isFilled);
    sessionStorage.setItem(draft, JSON.stringify({ outage, at: Date.now(), rows: rows.map(cellsOf) }));
  });
  form.addEventListener("signed", () => {
    isTyped = false;
    sessionStorage.removeItem(draft);
  });
  if (isTyped) form.querySelector(".grid input").dispatchEvent(new Event("input", { bubbles: true }));
  addEventListener("beforeunload", (event) => isTyped && event.preventDefault());
  // The outage that this page is for may have been reported only after it was drawn.
  document.addEventListener("reported", () => isTyped || location.reload());
  form.addEventListener("click", ({ target }) => {
    const rows = target.dataset.addRow && form.querySelector(`.${target.dataset.addRow} tbody`);
    for (let n = 0; rows && n < MORE_ROWS; n++) addRow(rows);
  });
  // Enter goes on to the next cell, as in a spreadsheet. Half a paper is not signed by it.
  form.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.ctrlKey || !event.target.matches(".grid *, .fields *")) return;
    event.preventDefault();
    const cells = [...form.querySelectorAll(".fields input, .grid :is(input:not([type=hidden]), select)")];
    cells[cells.indexOf(event.target) + 1]?.focus();
  });
}
