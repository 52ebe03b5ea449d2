// The grid for what was written on paper: more rows, and nothing typed lost by leaving the page.

const MORE_ROWS = 4;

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

export function watchGrid(form) {
  let isTyped = false;
  form.addEventListener("input", () => (isTyped = true));
  form.addEventListener("signed", () => (isTyped = false));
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
