// The lines, each with its tunnels, its signalling link and a grid of its sub-slots.

import { get } from "./api.js";
import { byId, element, update } from "./dom.js";
import { linkToDetails, place } from "./place.js";
import { SIGNALLING, clock, codecLabel, count, lineTitle, parts, spaced } from "./words.js";

const TIMESLOTS = Array.from({ length: 31 }, (_, i) => i + 1);

/** The sub-slots of each line, as last seen. */
const known = new Map();

export async function refreshLines({ lines, problems }) {
  const wanted = lines.map(({ line }) => line).filter((line) => !known.has(line) || isNearScreen(line));
  if (wanted.length) {
    const query = wanted.length < lines.length ? `?${wanted.map((line) => `line=${line}`).join("&")}` : "";
    const slots = (await get(`overview/subslots${query}`)).map((slot) => ({ ...slot, ...parts(slot.endpoint) }));
    wanted.forEach((line) => known.set(line, slots.filter((slot) => slot.line === line)));
  }
  const verdicts = new Map(problems.filter(({ call }) => call).reverse().map(({ call, text }) => [call, text]));
  const here = place();
  update(byId("lines"), lines.map((line) => section(line, verdicts, here)));
}

function isNearScreen(line) {
  const box = byId(`line-${line}`)?.getBoundingClientRect();
  return !box || (box.bottom > -innerHeight / 2 && box.top < 1.5 * innerHeight);
}

function section(line, verdicts, here) {
  const slots = known.get(line.line);
  const passed = line.tunnels.filter(({ toward }) => toward === "bsc").flatMap(({ timeslots }) => timeslots);
  const column = (timeslot) => {
    const cells = slots.filter((slot) => slot.timeslot === timeslot).map((slot) => cell(slot, verdicts.get(slot.call), here));
    const use = line.signalling?.timeslots.includes(timeslot) ? "LAPD" : passed.includes(timeslot) && "to the BSC";
    return element("div", { class: use || cells.length ? "timeslot" : "timeslot unused" },
      element("span", {}, timeslot), use ? element("span", { class: "passed" }, use) : cells);
  };
  return element("section", { id: `line-${line.line}` },
    element("h2", {},
      element("a", { href: linkToDetails({ site: line.line }) }, lineTitle(line)), " ",
      element("small", {}, count(line.calls, "call")), " ",
      !line["in-service"] && element("small", { class: "badge" }, "out of service")),
    line.tunnels.map(tunnelRow),
    line.signalling && signallingRow(line.signalling),
    line.problems.map(({ text }) => element("p", { class: "bad" }, text)),
    element("div", { class: "grid" }, TIMESLOTS.map(column)));
}

function tunnelRow({ type, toward, account, listen, peer, state, since }) {
  return element("p", {},
    `${type} toward the ${toward.toUpperCase()}${account ? `, account ${account}` : ""}, ${listen} ↔ ${peer ?? "nobody"}: `,
    element("b", { class: state === "up" ? "good" : "bad" }, state), since && ` since ${clock(since)}`);
}

function signallingRow({ timeslots, peer, state }) {
  return element("p", {}, `LAPD on timeslot ${timeslots.join(", ")} ↔ ${peer ?? "nobody"}: `,
    element("b", { class: state === "up" ? "good" : "bad" }, SIGNALLING[state] ?? state));
}

function cell(slot, verdict, here) {
  const label = `${slot.endpoint}: ${verdict ?? `${spaced(slot.state)}${slot.call ? ", with a call" : ""}`}`;
  return element("button", {
    class: look(slot, verdict),
    style: `grid-row: ${2 + slot.offset} / span ${slot.rate / 8}`,
    title: label,
    "aria-label": label,
    "aria-pressed": `${slot.endpoint === here.slot || (slot.call !== null && slot.call === here.call)}`,
    "data-endpoint": slot.endpoint,
    "data-href": linkToDetails({ slot: slot.endpoint }, here),
  }, codecLabel(slot.codec));
}

function look({ state, call }, verdict) {
  if (!call || state === "sync_lost" || state === "alarm") return state;
  if (verdict) return "troubled";
  return state === "idle" ? "waiting" : "call";
}
