// What is wrong, at the top of the page: with the gateway, then with its lines, then with their calls.

import { Refusal } from "./api.js";
import { byId, element, update } from "./dom.js";
import { linkToDetails, linkToSearch } from "./place.js";
import { clock, count, lineTitle } from "./words.js";

/** With more problems than this, each reason gets one row: a cause that breaks a thousand calls must not hide another. */
const FEW = 6;

export function drawProblems({ status, lines, problems }) {
  const titles = new Map(lines.map((line) => [line.line, lineTitle(line)]));
  const ofLines = problems.filter((problem) => !problem.call);
  const ofCalls = problems.filter((problem) => problem.call);
  const shown = problems.length > FEW ? 1 : FEW;
  const faults = [
    status.draining && row("Gateway", "It is draining: it refuses new calls, and stops when the present ones have ended."),
    status["reload-error"] && row("Gateway", `The last reload failed, so the earlier configuration still runs: ${status["reload-error"]}`),
    ...byReason(ofLines).flatMap((group) => lineRows(group, shown, titles)),
    ...byReason(ofCalls).flatMap((group) => callRows(group, shown)),
  ].filter(Boolean);
  const notes = lines.filter((line) => !line["in-service"]).map((line) =>
    row(lineLink(line.line, titles), "out of service: it refuses new calls", null, "note"));
  const affected = [
    (status.draining || status["reload-error"]) && "the gateway",
    ofLines.length && count(new Set(ofLines.map((problem) => problem.line)).size, "line"),
    ofCalls.length && count(new Set(ofCalls.map((problem) => problem.call)).size, "call"),
  ].filter(Boolean);
  const heading = faults.length ? `Problems with ${new Intl.ListFormat("en-GB").format(affected)}` : "No problems";
  draw(faults.length ? "wrong" : "sound", heading, [...faults, ...notes]);
}

export function drawUnreachable(error) {
  const heading = error instanceof Refusal ? "The gateway answers with an error" : "The gateway does not answer";
  draw("wrong", heading, [row("This page", `What it shows is out of date. The cause: ${error.message}`)]);
}

function draw(look, heading, rows) {
  byId("problems").className = look;
  update(byId("problems"), element("h2", { "aria-live": "polite" }, heading), element("ul", {}, rows));
}

function byReason(problems) {
  const reasons = new Set(problems.map((problem) => problem.reason));
  return [...reasons].map((reason) => problems.filter((problem) => problem.reason === reason));
}

function lineRows(group, shown, titles) {
  const rest = group.slice(shown).map(({ line }, i) =>
    [i > 0 && ", ", element("a", { href: linkToDetails({ site: line }), title: titles.get(line) }, line)]);
  return [
    ...group.slice(0, shown).map((problem) => row(lineLink(problem.line, titles), problem.text, problem.since)),
    rest.length && row("", [rest.length === 1 ? "and likewise line " : "and likewise lines ", rest], null, "rest"),
  ];
}

function callRows(group, shown) {
  const rest = group.length - shown;
  const all = linkToSearch("calls", { find: group[0].reason, problems: true });
  return [
    ...group.slice(0, shown).map((problem) =>
      row(element("a", { href: linkToDetails({ call: problem.call }) }, problem.endpoint), problem.text, problem.since)),
    rest > 0 && row("", element("a", { href: all }, `and ${count(rest, "more call")} with this problem`), null, "rest"),
  ];
}

function lineLink(line, titles) {
  return element("a", { href: linkToDetails({ site: line }) }, titles.get(line) ?? `Line ${line}`);
}

function row(subject, text, since, look) {
  return element("li", { class: look }, element("b", {}, subject), element("span", {}, text),
    element("small", {}, since && `since ${clock(since)}`));
}
