// The list of the calls that are up, with the troubled ones first. It is searched in the browser.

import { get } from "./api.js";
import { byId, element, table, update } from "./dom.js";
import { link, linkToDetails, place } from "./place.js";
import { isSearching, more, rowLimit } from "./search.js";
import { codecName, count, duration, parts } from "./words.js";

const HEADINGS = ["Endpoint", "Call id", "Codec", "MGW", "Length", "Verdict"];

let calls = [];

export async function refreshCalls({ lines, problems }) {
  const names = new Map(lines.map(({ line, name }) => [line, name]));
  const byCall = new Map((await get("overview/calls")).map((call) =>
    [call.id, { ...call, site: names.get(parts(call.endpoint).line), problems: [] }]));
  problems.forEach((problem) => byCall.get(problem.call)?.problems.push(problem));
  calls = [...byCall.values()].sort((a, b) => Math.sign(b.problems.length) - Math.sign(a.problems.length));
  drawCalls();
}

export function drawCalls() {
  const here = place();
  const found = calls.filter((call) => matches(call, here));
  const shown = found.slice(0, rowLimit());
  update(byId("calls"),
    shown.length > 0 && table(HEADINGS, shown.map((call) => row(call, here))),
    element("p", { class: "foot" }, found.length ? extent(shown, found) : nothing()));
}

function matches(call, { find = "", line, problems }) {
  const text = [call.id, call["call-id"], call.endpoint, call["named-endpoint"], call.site, call.codec, call.listen, call.mgw,
    ...call.problems.flatMap((problem) => [problem.reason, problem.text])].join(" ").toLowerCase();
  return (!line || parts(call.endpoint).line === Number(line))
    && (!problems || call.problems.length > 0)
    && find.toLowerCase().split(/\s+/).every((word) => text.includes(word));
}

function row(call, here) {
  return {
    href: linkToDetails({ call: call.id }, here),
    selected: call.id === here.call,
    cells: [
      call.endpoint,
      call["call-id"] || call.id,
      codecName(call.codec) ?? "any",
      call.mgw ?? "none",
      duration(call.seconds),
      call.problems.length ? element("span", { class: "bad" }, call.problems[0].text) : "no problem",
    ],
  };
}

function extent(shown, found) {
  return shown.length < found.length ? [`The first ${shown.length} of ${found.length} calls. `, more()] : count(found.length, "call");
}

function nothing() {
  return [isSearching() ? "No call that is up matches. " : "No call is up. ",
    element("a", { href: link({ view: "history", rows: null }) }, "Search the history")];
}
