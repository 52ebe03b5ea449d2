// Work by keyboard. A letter only points at a step; Enter, or the step's digit, is what signs it.

let choices = [];

function candidates(letter) {
  const found = [...document.querySelectorAll(`[data-hotkey="${letter}"]`)];
  const usable = found.filter((step) => step.offsetParent && !step.closest(".gone, .signed"));
  // The same step may be offered both in the inbox and on its card.
  const keyOf = (step) => step.dataset.key ?? step.href;
  return usable.filter((step, n) => usable.findIndex((s) => keyOf(s) === keyOf(step)) === n);
}

// The digits stay with the buttons that they were given to, whatever arrives meanwhile.
function number(steps) {
  for (const step of choices) delete step.dataset.choice;
  choices = steps.length > 1 ? steps.slice(0, 9) : [];
  choices.forEach((step, n) => (step.dataset.choice = n + 1));
}

function point(letter) {
  const steps = candidates(letter);
  const next = steps[(steps.indexOf(document.activeElement) + 1) % steps.length];
  number(steps);
  // With nothing to point at, the Enter that follows must not sign what had the focus before.
  if (next) next.focus();
  else document.activeElement.blur();
}

function press(event) {
  const isTyping = event.target.closest("input, textarea, select");
  if (isTyping || document.querySelector("dialog[open]")) return;
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const key = event.key.length === 1 ? event.key.toUpperCase() : event.key;
  if (event.repeat && key === "Enter") return event.preventDefault();
  const direct = document.querySelector(`[data-shortcut="${CSS.escape(key)}"]`);
  const chosen = /^[1-9]$/.test(key) && choices[key - 1];
  if (direct || chosen) {
    event.preventDefault();
    number([]);
    if (direct || (chosen.isConnected && !chosen.closest(".gone"))) (direct || chosen).click();
  } else if (/^[A-Z]$/.test(key)) {
    point(key);
  } else if (key !== "Shift") {
    number([]);
    if (key === "Escape") document.activeElement.blur();
  }
}

export function watchKeys() {
  document.addEventListener("keydown", press);
  document.addEventListener("pointerdown", () => number([]));
  document.addEventListener("refreshed", () => number(choices));
  document.addEventListener("click", (event) => {
    if (event.target.closest("[data-help]")) document.getElementById("help").showModal();
  });
}
