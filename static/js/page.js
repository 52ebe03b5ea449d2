// What the other modules share: the page's texts, talking to the server, and the bar's messages.

export const texts = document.getElementById("texts")?.dataset ?? {};
export const isOffline = () => document.body.classList.contains("is-offline");
export const announce = (name, detail) => document.dispatchEvent(new CustomEvent(name, { detail }));

// Not crypto.randomUUID, which a page served over plain HTTP does not have.
export function newId() {
  const digits = [...crypto.getRandomValues(new Uint8Array(16))]
    .map((byte) => byte.toString(16).padStart(2, "0"))
    .join("");
  return digits.replace(/(.{8})(.{4}).(.{3}).(.{3})(.{12})/, "$1-$2-4$3-8$4-$5");
}

export const csrfToken = () => document.cookie.match(/\btagbok_csrf=([^;]+)/)?.[1] ?? texts.csrf;

export function request(url, options = {}, seconds = 10) {
  return fetch(url, {
    ...options,
    headers: { "X-Requested-With": "live", "X-CSRFToken": csrfToken(), ...options.headers },
    signal: AbortSignal.timeout(seconds * 1000),
  });
}

export const post = (url, fields) => request(url, { method: "POST", body: new URLSearchParams(fields) });
export const parsed = (html) => new DOMParser().parseFromString(html, "text/html");

export async function fetchPage(url) {
  const response = await request(url);
  if (!response.ok) throw new Error(response.status === 401 ? texts.loggedOut : texts.unknown);
  return parsed(await response.text());
}

// Not scrolled away, and not covered by anything.
export function isInSight(element) {
  const box = element.getBoundingClientRect();
  const x = box.left + box.width / 2;
  const shows = (y) => element.contains(document.elementFromPoint(x, y));
  return box.height > 0 && [0.2, 0.8].every((share) => shows(box.top + share * box.height));
}

let saidTimer;

export function say(text, kind = "") {
  const box = document.getElementById("bar-said");
  box.textContent = text;
  box.className = kind;
  clearTimeout(saidTimer);
  saidTimer = setTimeout(() => (box.textContent = ""), kind === "error" ? 15000 : 5000);
}
