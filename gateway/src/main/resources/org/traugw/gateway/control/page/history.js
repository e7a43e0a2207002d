// The list of ended calls, which the gateway searches. It stands still until the next search, so that it can be read.

import { Refusal, get } from "./api.js";
import { byId, element, table, update } from "./dom.js";
import { linkToDetails, onMove, place } from "./place.js";
import { isSearching, more, rowLimit } from "./search.js";
import { clock, codecName, count, duration, mos } from "./words.js";

const HEADINGS = ["Started", "Endpoint", "Call id", "Codec", "Length", "MOS up / down", "Verdict"];

/** The last search: its `query`, its `time`, and its `records` or the gateway's `refusal`. */
let last = null;

byId("search").addEventListener("submit", () => { last = null; });
onMove(() => {
  if (place().view !== "history") last = null;
});

export async function refreshHistory() {
  const wanted = query(place());
  if (last?.query !== wanted) last = { query: wanted, time: new Date(), ...await search(wanted) };
  const { records, refusal, time } = last;
  const here = place();
  const shown = records.slice(0, rowLimit());
  update(byId("history"),
    shown.length > 0 && table(HEADINGS, shown.map((record) => row(record, here))),
    element("p", { class: refusal ? "foot bad" : "foot" }, refusal ?? extent(shown, records, time)));
}

function query({ find = "", line, since, until, problems }) {
  const text = find.trim();
  // One record more than is shown tells whether there are more.
  const terms = { [text.includes("/") ? "endpoint" : "call"]: text, line, since, until, problems, limit: rowLimit() + 1 };
  return new URLSearchParams(Object.entries(terms).filter(([, value]) => value)).toString();
}

async function search(terms) {
  try {
    return { records: await get(`history?${terms}`) };
  } catch (error) {
    if (error instanceof Refusal && error.status === 400) return { records: [], refusal: error.message };
    throw error;
  }
}

function row(record, here) {
  return {
    href: linkToDetails({ call: record.id }, here),
    selected: record.id === here.call,
    cells: [
      clock(record.started),
      record.endpoint,
      record["call-id"] || record.id,
      codecName(record.codec) ?? "none",
      duration(record.seconds),
      `${mos(record.uplink.mos)} / ${mos(record.downlink.mos)}`,
      verdict(record),
    ],
  };
}

export function verdict(record) {
  return element("span", { class: record.troubled && "bad" }, record.verdict);
}

function extent(shown, records, time) {
  if (!records.length) return `${isSearching() ? "No ended call matches" : "No call has ended"}, as of ${clock(time)}.`;
  const cut = shown.length < records.length;
  return [`${cut ? "The last " : ""}${count(shown.length, "call")}, as of ${clock(time)}. The MOS is an estimate. `, cut && more()];
}
