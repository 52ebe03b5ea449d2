// Shows in a form what the server has said of it.

// Half a train number is no train's, and a doubt that is always there is soon not read.
const DOUBT_AFTER_TYPING_MS = 700;

function paragraph(text) {
  return Object.assign(document.createElement("p"), { className: "reason", textContent: text });
}

export function showVerdict(form, answer, moment) {
  if ("guard" in answer) showGuard(form.querySelector("[data-guard]"), answer);
  if (answer.unmet) return;
  const verdict = form.querySelector("[data-verdict]");
  verdict.innerHTML = answer.html ?? "";
  if (answer.detail) verdict.append(paragraph(answer.detail));
  showErrors(form, answer.errors ?? {}, moment);
  form.classList.toggle("is-refused", Boolean(answer.is_refused));
  if (answer.questions) showQuestions(form, answer.questions);
  if (answer.doubts || answer.errors) showDoubts(form, answer.doubts ?? [], moment);
  if (answer.checklist) {
    showChecklist(form.querySelector("[data-checklist]"), answer.checklist);
    const deviation = form.querySelector("[data-deviation]");
    deviation.hidden = !answer.may_deviate && !form.elements.deviation.value;
  }
}

function showErrors(form, errors, { wasSigning }) {
  for (const input of form.querySelectorAll("[aria-invalid]")) input.removeAttribute("aria-invalid");
  for (const [name, message] of Object.entries(errors)) {
    const input = form.querySelector(`[name="${CSS.escape(name)}"]`);
    // A field that has not been reached yet is not a mistake. In the grid, its row has been.
    if (!wasSigning && input && !input.value && !("grid" in form.dataset)) continue;
    input?.setAttribute("aria-invalid", "true");
    input?.closest("details")?.setAttribute("open", "");
    const label = input?.labels?.[0]?.textContent ?? input?.getAttribute("aria-label");
    form.querySelector("[data-verdict]").append(paragraph([label, message].filter(Boolean).join(": ")));
  }
}

function showGuard(box, { guard, unmet }) {
  box.hidden = !guard;
  if (box.querySelector("span").textContent !== guard) box.querySelector("span").textContent = guard;
  if (!unmet) return;
  box.querySelector("[data-unmet]").textContent = unmet;
  box.querySelector("input").select();
  box.querySelector("input").focus();
}

// Each is asked once, and then keeps its answer.
function showQuestions(form, html) {
  const box = form.querySelector("[data-questions]");
  const fresh = Object.assign(document.createElement("div"), { innerHTML: html });
  for (const question of [...fresh.children]) {
    const name = question.dataset.question;
    if (box.querySelector(`[data-question="${name}"]`)) continue;
    form.querySelector(`[type=hidden][name="${name}"]`)?.remove();
    box.append(question);
  }
}

// A tick stays with its doubt's key. The server signs only if it is sent the key of every doubt.
function showDoubts(form, doubts, { wasSigning, isTyping }) {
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
      box.hidden = Boolean(isTyping);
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
