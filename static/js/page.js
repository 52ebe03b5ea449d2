// What the other modules share: the page's texts, talking to the server, and the toast.

export const texts = document.getElementById("texts")?.dataset ?? {};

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

export async function fetchPage(url) {
  const response = await request(url);
  if (!response.ok) throw new Error(response.status === 401 ? texts.loggedOut : texts.unknown);
  return new DOMParser().parseFromString(await response.text(), "text/html");
}

let toastTimer;

export function toast(text, isError = false) {
  const box = document.getElementById("toast");
  box.textContent = text;
  box.className = isError ? "error" : "";
  box.hidden = false;
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => (box.hidden = true), isError ? 15000 : 4000);
}
