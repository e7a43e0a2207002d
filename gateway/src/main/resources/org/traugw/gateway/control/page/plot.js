// A call's last minute, as three strips with a bar for each second.

import { element, svg } from "./dom.js";
import { clock } from "./words.js";

const SECONDS = 60;

/** `floor` is the least value at the top of a strip, so that a trifle does not look like a disaster. */
const STRIPS = [
  { key: "uplink-concealed", title: "Uplink frames concealed", unit: "of 50", floor: 10, look: "concealed" },
  { key: "downlink-concealed", title: "Downlink frames concealed", unit: "of 50", floor: 10, look: "concealed" },
  { key: "jitter-ms", title: "Jitter from the MGW", unit: "ms", floor: 40, look: "jitter" },
];

/** Takes the seconds oldest first. */
export function plot(seconds) {
  const recent = seconds.slice(-SECONDS);
  return element("figure", { id: "plot" }, STRIPS.map((kind) => strip(kind, recent)),
    element("p", { class: "ends" }, element("span", {}, `${SECONDS} s ago`), element("span", {}, "now")));
}

function strip({ key, title, unit, floor, look }, seconds) {
  const worst = Math.max(0, ...seconds.map((second) => second[key]));
  const top = Math.max(floor, worst);
  const first = SECONDS - seconds.length;
  const caption = seconds.length && worst ? `worst ${round(worst)} ${unit}` : "none";
  const bar = (second, i) => svg("g", {},
    svg("title", {}, `${clock(second.time)}: ${round(second[key])} ${unit}`),
    svg("rect", { class: "second", x: first + i, y: 0, width: 1, height: top }),
    second[key] > 0 && svg("rect", { class: look, x: first + i + 0.1, y: top - second[key], width: 0.8, height: second[key] }));
  return [
    element("p", { class: "ends" }, element("span", {}, title), element("span", {}, caption)),
    svg("svg", {
      viewBox: `0 0 ${SECONDS} ${top}`, preserveAspectRatio: "none", role: "img", "aria-label": `${title}: ${caption}`, "data-key": key,
    }, seconds.map(bar)),
  ];
}

function round(value) {
  return Math.round(10 * value) / 10;
}
