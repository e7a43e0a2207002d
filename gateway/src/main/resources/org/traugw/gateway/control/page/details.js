// The panel for what is selected: a sub-slot, a call that is up or has ended, or a line.

import { find, get } from "./api.js";
import { offerCapture } from "./capture.js";
import { byId, element, update } from "./dom.js";
import { callFacts, lineFacts, recordFacts, slotFacts } from "./facts.js";
import { verdict } from "./history.js";
import { go, linkToDetails, linkToSearch, place } from "./place.js";
import { plot } from "./plot.js";
import { clock, lineTitle, parts } from "./words.js";

const panel = document.querySelector("aside");

/** The selection that the panel is about, and what had the focus before it opened. */
let shown = null;
let opener = null;

/** Opens, empties or closes the panel when the selection has changed. */
export function openDetails() {
  const wanted = selection();
  if (wanted === shown) return;
  shown = wanted;
  document.body.classList.toggle("selecting", Boolean(wanted));
  draw({ lead: element("p", {}, wanted ? "Loading…" : "Select a sub-slot, a call or a line for its details.") });
  panel.scrollTop = 0;
  if (wanted && !panel.contains(document.activeElement)) opener = document.activeElement;
  (wanted ? panel : opener)?.focus({ preventScroll: true });
}

export async function refreshDetails({ lines }) {
  const asked = shown;
  if (!asked) return;
  const { slot, call, site } = place();
  const details = await (call ? ofCall(call) : slot ? ofSlot(slot) : ofLine(lines.find(({ line }) => line === Number(site))));
  if (asked === shown) draw(details);
}

function selection() {
  const { slot, call, site } = place();
  return slot || call || site ? JSON.stringify({ slot, call, site }) : "";
}

function draw({ title, lead, endpoint, call, facts }) {
  update(byId("verdict"), title && element("h2", {}, title), lead);
  offerCapture(endpoint, call);
  update(byId("facts"), facts, endpoint && element("p", { class: "foot" },
    element("a", { href: linkToSearch("history", { find: endpoint }) }, "Ended calls on this sub-slot")));
}

async function ofSlot(endpoint) {
  const brief = await slotAt("overview/subslots", endpoint);
  const details = brief?.call && await ofLiveCall(brief.call, brief);
  if (details) return details;
  const slot = brief && await slotAt("subslots", endpoint);
  return slot
    ? { title: endpoint, lead: element("p", {}, "It has no call."), endpoint, facts: slotFacts(slot) }
    : missing(endpoint, "The gateway has no such sub-slot, or its bits are now in use at the other rate.");
}

async function ofCall(id) {
  const live = await ofLiveCall(id);
  if (live) return live;
  const record = await find(`history/${encodeURIComponent(id)}`);
  if (!record) return missing(`Call ${id}`, "It is neither up nor in the history.");
  return {
    title: record.endpoint,
    lead: [element("p", {}, `The call ended at ${clock(record.ended)}.`), element("p", {}, verdict(record))],
    endpoint: record.endpoint,
    facts: recordFacts(record),
  };
}

async function ofLiveCall(id, knownSlot) {
  const path = `calls/${encodeURIComponent(id)}`;
  const [call, seconds] = await Promise.all([find(path), find(`${path}/seconds`)]);
  if (!call || !seconds) return null;
  // A stranded call's last sub-slot may be another call's by now.
  const slot = call.stranded ? null : knownSlot ?? await slotAt("overview/subslots", call.endpoint);
  return {
    title: slot?.endpoint ?? call.endpoint,
    lead: findings(call.problems),
    endpoint: call.endpoint,
    call: call.id,
    facts: [element("h3", {}, "Last minute"), plot(seconds), callFacts(call, slot)],
  };
}

function ofLine(line) {
  if (!line) return missing("Line", "The gateway has no such line.");
  const search = (view, text) => element("p", { class: "foot" }, element("a", { href: linkToSearch(view, { line: line.line }) }, text));
  return {
    title: lineTitle(line),
    lead: findings(line.problems),
    facts: [lineFacts(line), search("calls", "Calls on this line"), search("history", "Ended calls on this line")],
  };
}

async function slotAt(route, endpoint) {
  const line = parts(endpoint)?.line;
  return line === undefined ? null : (await get(`${route}?line=${line}`)).find((slot) => slot.endpoint === endpoint);
}

function findings(problems) {
  return problems.length
    ? problems.map(({ text, since }) => element("p", { class: "bad" }, text, " ", element("small", {}, `since ${clock(since)}`)))
    : element("p", { class: "good" }, "No problem");
}

function missing(title, why) {
  return { title, lead: element("p", {}, why) };
}

function close() {
  if (shown) go(linkToDetails({}));
}

byId("close").addEventListener("click", close);
byId("backdrop").addEventListener("click", close);
addEventListener("keydown", ({ key }) => key === "Escape" && !byId("token").open && close());
