// The figures of a sub-slot, a call, a call record and a line, as lists under headings.

import { COUNTS } from "./counts.js";
import { element } from "./dom.js";
import { SIGNALLING, clock, codecName, duration, mos, ranges, spaced } from "./words.js";

const PLACES = { radio: "on the radio", tunnel: "in the tunnel", core: "in the core network" };

export function slotFacts(slot) {
  return [subSlot(slot), counts(slot.counts)];
}

export function callFacts(call, slot) {
  const { quality } = call;
  return [
    list("Call", {
      ...identity(call),
      "mode": call.mode,
      "last wrong source": call.stranger,
      "last refused payload type": call["refused-payload-type"],
    }),
    slot && subSlot(slot),
    list("RTP", {
      "multiplexing": call.multiplex && `${spaced(call.multiplex.uplink)} up, ${spaced(call.multiplex.downlink)} down`,
      "Osmux circuits": call.osmux && `${call.osmux["remote-circuit"] ?? "none"} up, ${call.osmux.circuit} down`,
      "packets sent": quality["packets-sent"],
      "packets received": quality["packets-received"],
      "packets lost": quality["packets-lost"],
      "jitter": millis(quality["jitter-ms"]),
      "jitter buffer": millis(quality["buffer-ms"]),
      "round trip": millis(quality["round-trip-ms"]),
      "packets lost, by the MGW's report": quality["remote-packets-lost"],
      "jitter, by the MGW's report": millis(quality["remote-jitter-ms"]),
    }),
    // The list above has these.
    counts(call.counts, ["rtp_sent", "rtp_received", "rtp_lost_uplink", "rtp_lost_downlink"]),
  ];
}

export function recordFacts(record) {
  return [
    record.problems.length > 0 && [
      element("h3", {}, "Problems"),
      record.problems.map(({ text, since }) => element("p", { class: "past" }, element("b", {}, clock(since)), " ", text)),
    ],
    list("Call", {
      ...identity(record),
      "line's name": record["line-name"],
      "reason for its end": spaced(record.reason),
      "worst jitter": millis(record["worst-jitter-ms"]),
      "round trip": millis(record["round-trip-ms"]),
    }),
    direction("Uplink: what the far end heard", record.uplink),
    direction("Downlink: what the mobile heard", record.downlink),
    counts(record.counts),
  ];
}

export function lineFacts(line) {
  const { signalling } = line;
  return [
    list("Line", {
      "takes new calls": line["in-service"] ? "yes" : "no",
      "calls": line.calls,
      "active sub-slots": line["active-subslots"],
    }),
    line.tunnels.map((tunnel) => list(`${tunnel.type} toward the ${tunnel.toward}`, {
      "state": tunnel.state,
      "since": clock(tunnel.since),
      "account": tunnel.account,
      "timeslots": ranges(tunnel.timeslots),
      "our address": tunnel.listen,
      "peer": tunnel.peer ?? "nobody",
      "last wrong source": tunnel.stranger,
    })),
    signalling && list("Signalling link", {
      "state": SIGNALLING[signalling.state] ?? signalling.state,
      "timeslots": ranges(signalling.timeslots),
      "bsc-link": signalling.peer ?? "nobody",
    }),
    counts(line.counts),
  ];
}

function subSlot(slot) {
  return list("Sub-slot", { "state": spaced(slot.state), "BTS's codec": codecName(slot.codec), "time alignment": slot["time-alignment"] });
}

function identity(call) {
  return {
    "id": call.id,
    "origin": call.origin,
    "call id": call["call-id"],
    "sub-slots": call.endpoints.length > 1 ? call.endpoints.join(" ") : null,
    "set up as": call["named-endpoint"] === call.endpoint ? null : call["named-endpoint"],
    "moves": call.moves || null,
    "moved from": call["moved-from"].join(" "),
    "started": clock(call.started),
    "length": duration(call.seconds),
    "codec": codecName(call.codec),
    "payload": call.payload,
    "our address": call.listen,
    "MGW": call.mgw ?? "none",
  };
}

function direction(title, figures) {
  const gap = figures["longest-gap-at"];
  return list(title, figures.frames === 0 ? { "frames": 0 } : {
    "estimated MOS": figures.mos && `${mos(figures.mos)}, of at best ${mos(figures["clean-mos"])}`,
    "frames": figures.frames,
    "concealed": `${figures["concealed-percent"]} %`,
    "longest gap": gap && `${millis(figures["longest-gap-ms"])} at ${clock(gap)}`,
    ...Object.fromEntries(Object.entries(figures.damage).map(([where, frames]) => [`frames lost ${PLACES[where] ?? where}`, frames || null])),
  });
}

/** Each row's tooltip has the name that the API and the log use. */
function counts(values, omitted = []) {
  const unnamed = Object.keys(values).filter((name) => !Object.values(COUNTS).some((group) => name in group));
  const groups = { ...COUNTS, Other: Object.fromEntries(unnamed.map((name) => [name, spaced(name)])) };
  return Object.entries(groups).map(([title, group]) => section(title, Object.entries(group)
    .filter(([name]) => name in values && !omitted.includes(name))
    .map(([name, words]) => row(words, values[name], name))));
}

function list(title, values) {
  return section(title, Object.entries(values).filter(([, value]) => (value ?? "") !== "").map(([words, value]) => row(words, value)));
}

function section(title, rows) {
  return rows.length > 0 && [element("h3", {}, title), element("dl", {}, rows)];
}

function row(words, value, name) {
  return [element("dt", { title: name }, words), element("dd", {}, value)];
}

function millis(value) {
  return value === null ? null : `${value} ms`;
}
