// Brings the page up to date in place, so that focus, typing and open menus survive, and so that
// nothing moves under the pointer.

const TARGETS = "[data-command], [data-form]";
const SETTLE_MS = 500;

let pointer = null;
document.addEventListener("pointermove", (event) => {
  pointer = event.pointerType === "mouse" ? [event.clientX, event.clientY] : null;
});
document.documentElement.addEventListener("pointerleave", () => (pointer = null));

const underPointer = () => pointer && document.elementFromPoint(...pointer);
const keyOf = (node) => node.dataset?.key ?? (node.id || null);

export function update(fresh) {
  const pointed = underPointer();
  const anchor = pointed?.closest("main [data-key]");
  const anchorTop = anchor?.getBoundingClientRect().top;
  const before = new Map([...document.querySelectorAll(TARGETS)].map((t) => [t, placeOf(t)]));

  for (const part of document.querySelectorAll("[data-live]")) {
    const next = fresh.getElementById(part.id);
    if (next && !part.parentElement?.closest("[data-live]")) morph(part, next, pointed);
  }

  if (anchor?.isConnected) keepInPlace(anchor, anchorTop);
  for (const target of document.querySelectorAll(TARGETS)) {
    if (before.get(target) !== placeOf(target)) settle(target);
  }
}

function placeOf(element) {
  const box = element.getBoundingClientRect();
  return `${Math.round(box.left / 4)} ${Math.round(box.top / 4)}`;
}

function keepInPlace(anchor, top) {
  for (const scroller of [anchor.closest(".inbox .rows"), window]) {
    scroller?.scrollBy(0, anchor.getBoundingClientRect().top - top);
  }
}

function settle(target) {
  target.classList.add("settling");
  setTimeout(() => target.classList.remove("settling"), SETTLE_MS);
}

function morph(node, next, pointed) {
  if (node.nodeType !== Node.ELEMENT_NODE) {
    if (node.nodeValue !== next.nodeValue) node.nodeValue = next.nodeValue;
    return;
  }
  if ("frozen" in node.dataset) return;
  copyAttributes(node, next);
  const isHeld = "steady" in node.dataset && node.contains(pointed);
  (isHeld ? morphHeld : morphChildren)(node, next, pointed);
}

function copyAttributes(node, next) {
  const marks = ["settling", "arrived"].filter((mark) => node.classList.contains(mark));
  for (const name of node.getAttributeNames()) {
    if (!next.hasAttribute(name) && name !== "open") node.removeAttribute(name);
  }
  for (const { name, value } of next.attributes) {
    if (node.getAttribute(name) !== value) node.setAttribute(name, value);
  }
  if (marks.length) node.classList.add(...marks);
}

function arrival(next) {
  const node = document.importNode(next, true);
  if (keyOf(node)) node.classList.add("arrived");
  return node;
}

function morphChildren(node, next, pointed) {
  const unused = [...node.childNodes];
  const wanted = [...next.childNodes].map((child) => {
    const index = unused.findIndex(
      (old) => old.nodeName === child.nodeName && keyOf(old) === keyOf(child),
    );
    if (index < 0) return arrival(child);
    const [old] = unused.splice(index, 1);
    morph(old, child, pointed);
    return old;
  });
  unused.forEach((old) => old.remove());
  // Moving an element takes its focus away, so the others are moved around the focused one.
  let position = node.firstChild;
  for (const child of wanted) {
    if (child === position || child.contains(document.activeElement)) position = child.nextSibling;
    else node.insertBefore(child, position);
  }
}

// Rows keep their order while the pointer is among them. New ones go last, and one that has gone
// leaves a gap, unless it went by the dispatcher's own hand.
function morphHeld(node, next, pointed) {
  const wanted = new Map([...next.children].map((child) => [keyOf(child), child]));
  for (const old of [...node.children]) {
    const child = wanted.get(keyOf(old));
    wanted.delete(keyOf(old));
    if (child) morph(old, child, pointed);
    else if (old.querySelector(".signed")) old.remove();
    else old.classList.add("gone");
  }
  node.append(...[...wanted.values()].map(arrival));
}
