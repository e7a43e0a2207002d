// The gateway's http.token, which the user types in. It is stored nowhere, so it is gone when the page is left.

import { byId, update } from "./dom.js";

const dialog = byId("token");
const field = dialog.querySelector("input");

let token = "";

export function authorization() {
  return token ? { Authorization: `Bearer ${token}` } : {};
}

/** Asks for the token after a refusal, and tells whether one was entered. */
export function askForToken() {
  return ask(token ? "The gateway does not accept that token." : "This needs the gateway's http.token.");
}

async function ask(why) {
  update(dialog.querySelector("p"), why);
  field.value = "";
  dialog.returnValue = "";
  dialog.showModal();
  await new Promise((resolve) => dialog.addEventListener("close", resolve, { once: true }));
  if (dialog.returnValue) token = field.value.trim();
  return Boolean(dialog.returnValue);
}

byId("enter-token").addEventListener("click", () =>
  ask("With the gateway's http.token, the page can capture, and shows OCTOI accounts and why a reload failed."));
