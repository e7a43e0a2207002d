// Starts, lists, stops and downloads captures.

import { Refusal, get, request } from "./api.js";
import { byId, element, update } from "./dom.js";
import { askForToken } from "./token.js";
import { parts } from "./words.js";

const STATES = { armed: "waiting for a call", running: "recording" };

const form = byId("capture");

/** What the button would capture, as a path in the API. */
let target = null;
let captures = [];
let mayList = true;

/** Offers to capture the call, or without one the sub-slot's next call. Without an endpoint it offers nothing. */
export function offerCapture(endpoint, call) {
  const next = endpoint && (call ? `calls/${encodeURIComponent(call)}` : slotPath(parts(endpoint)));
  if (next !== target) update(byId("refusal"));
  target = next;
  form.hidden = !target;
  update(form.querySelector("button"), call ? "Capture this call" : "Capture the next call");
}

export async function refreshCaptures() {
  if (!mayList || !(target || captures.length)) return;
  try {
    captures = await get("captures");
  } catch (error) {
    if (!(error instanceof Refusal && error.status < 500)) throw error;
    captures = [];
    mayList = false;
  }
  update(byId("captures"), captures.map(row).reverse());
}

function slotPath({ line, timeslot, rate, offset }) {
  return `subslots/${line}/${timeslot}/su${rate}-${offset}`;
}

/** One that was stopped while it waited has recorded nothing. */
function row({ id, endpoint, state, call }) {
  const complete = state === "complete";
  return (call !== null || !complete) && element("li", {},
    element("span", {}, `Capture ${id}: ${STATES[state] ?? state}`, element("small", {}, endpoint)),
    element("button", { "data-id": id, "data-action": complete ? "download" : "stop" }, complete ? "Download" : "Stop"));
}

async function start(path) {
  await request(`${path}/captures`, { method: "POST", body: JSON.stringify({ seconds: Number(form.elements.seconds.value) }) });
}

async function stop({ id }) {
  await request(`captures/${encodeURIComponent(id)}`, { method: "DELETE" });
}

/** A plain link could not carry the token. */
async function download({ id, endpoint }) {
  const href = URL.createObjectURL(await (await request(`captures/${encodeURIComponent(id)}`)).blob());
  element("a", { href, download: `capture-${id}_${endpoint.replace("ds/", "").replaceAll("/", "_")}.pcap` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Runs a button's action, with the token if it needs one, and says why if it fails. */
async function attempt(button, action) {
  update(byId("refusal"));
  button.disabled = true;
  try {
    mayList = true;
    await action().finally(refreshCaptures);
  } catch (error) {
    if (error.status === 401 && await askForToken()) await attempt(button, action);
    else update(byId("refusal"), `That failed: ${error.message}`);
  }
  button.disabled = false;
}

form.addEventListener("submit", (event) => {
  event.preventDefault();
  const path = target;
  attempt(form.querySelector("button"), () => start(path));
});

byId("token").addEventListener("close", () => { mayList = true; });

byId("captures").addEventListener("click", ({ target: button }) => {
  const capture = captures.find(({ id }) => id === button.dataset.id);
  if (capture) attempt(button, () => (button.dataset.action === "stop" ? stop(capture) : download(capture)));
});
