// Brings the page up to date in place, so that focus and typing survive, and so that nothing moves
// under the pointer.

import { announce } from "./page.js";

const TARGETS = "[data-step], [data-form], [data-choose]";
const SETTLE_MS = 500;
// A finger leaves no pointer behind, but may come down on the same spot again.
const FINGER_MS = 3000;
const OWN_CLASSES = ["settling", "arrived", "armed"];

let pointer = null;
let latest = null;
let isHolding = false;
let fingerTimer;

const underPointer = () => pointer && document.elementFromPoint(...pointer);
const keyOf = (node) => node.dataset?.key ?? (node.id || null);

// Rows that were held still fall into place.
export function letGo() {
  pointer = null;
  if (isHolding) update(latest);
}

export function watchPointer() {
  const follow = (event) => {
    const list = underPointer()?.closest("[data-steady]");
    pointer = [event.clientX, event.clientY];
    clearTimeout(fingerTimer);
    if (event.pointerType !== "mouse") fingerTimer = setTimeout(letGo, FINGER_MS);
    if (isHolding && !list?.contains(underPointer())) update(latest);
  };
  document.addEventListener("pointermove", follow);
  document.addEventListener("pointerdown", follow);
  document.documentElement.addEventListener("mouseleave", letGo);
}

export function update(fresh) {
  const pointed = underPointer();
  const anchor = pointed?.closest("main [data-steady] > *");
  const anchorTop = anchor?.getBoundingClientRect().top;
  const inbox = document.getElementById("inbox");
  const heldHeight = pointed?.closest("#in-force") && inbox.getBoundingClientRect().height;
  const before = pointer && new Map([...document.querySelectorAll(TARGETS)].map((t) => [t, placeOf(t)]));

  latest = fresh;
  isHolding = Boolean(heldHeight);
  updateParts(fresh, pointed);

  if (heldHeight) Object.assign(inbox.style, { flex: "none", height: `${heldHeight}px` });
  if (anchor?.isConnected) keepInPlace(anchor, anchorTop);
  const now = pointer && underPointer()?.closest(TARGETS);
  if (now && before.get(now) !== placeOf(now)) settle(now);
}

export function updateParts(fresh, pointed) {
  for (const part of document.querySelectorAll("[data-live]")) {
    const next = fresh.getElementById(part.id);
    if (next && !part.parentElement?.closest("[data-live]")) morph(part, next, pointed);
  }
  announce("morphed");
}

function placeOf(element) {
  const box = element.getBoundingClientRect();
  return `${Math.round(box.left / 4)} ${Math.round(box.top / 4)}`;
}

function keepInPlace(anchor, top) {
  for (const scroller of [anchor.closest(".scroller"), window]) {
    scroller?.scrollBy(0, anchor.getBoundingClientRect().top - top);
  }
}

// It has just come under the pointer, so a click now was meant for something else.
export function settle(target) {
  target.classList.add("settling");
  setTimeout(() => target.classList.remove("settling"), SETTLE_MS);
}

function morph(node, next, pointed) {
  if (node.nodeType !== Node.ELEMENT_NODE) {
    if (node.nodeValue !== next.nodeValue) node.nodeValue = next.nodeValue;
    return;
  }
  if ("frozen" in node.dataset || node.isEqualNode(next)) return;
  copyAttributes(node, next);
  const row = "steady" in node.dataset && [...node.children].find((child) => child.contains(pointed));
  morphChildren(node, next, pointed, row);
}

function copyAttributes(node, next) {
  const own = OWN_CLASSES.filter((name) => node.classList.contains(name));
  for (const name of node.getAttributeNames()) {
    if (!next.hasAttribute(name) && name !== "open") node.removeAttribute(name);
  }
  for (const { name, value } of next.attributes) {
    if (node.getAttribute(name) !== value) node.setAttribute(name, value);
  }
  if (own.length) node.classList.add(...own);
}

function arrival(next) {
  const node = document.importNode(next, true);
  if (keyOf(node)) node.classList.add("arrived");
  return node;
}

// Rows down to the one that is pointed at keep their places, and one that has gone leaves a gap.
function morphChildren(node, next, pointed, pointedRow) {
  const olds = [...(pointedRow ? node.children : node.childNodes)];
  const held = olds.slice(0, olds.indexOf(pointedRow) + 1);
  const unused = new Map();
  const likeness = (child) => `${child.nodeName} ${keyOf(child)}`;
  for (const old of olds) unused.set(likeness(old), [...(unused.get(likeness(old)) ?? []), old]);
  const fresh = [...(pointedRow ? next.children : next.childNodes)].map((child) => {
    const old = unused.get(likeness(child))?.shift();
    if (old) morph(old, child, pointed);
    return old ?? arrival(child);
  });
  for (const old of [...unused.values()].flat()) {
    if (held.includes(old)) old.classList.add("gone");
    else old.remove();
  }
  const wanted = [...held, ...fresh.filter((child) => !held.includes(child))];
  isHolding ||= wanted.some((child, index) => child !== fresh[index]);
  // Moving an element takes its focus away, so the others are moved around the focused one.
  const following = (child) => (pointedRow ? child.nextElementSibling : child.nextSibling);
  let position = pointedRow ? node.firstElementChild : node.firstChild;
  for (const child of wanted) {
    if (child === position || child.contains(document.activeElement)) position = following(child);
    else node.insertBefore(child, position);
  }
}
