// The form above the lists of calls and of the history, and the line below them.

import { byId, element, update } from "./dom.js";
import { link, place } from "./place.js";
import { lineTitle } from "./words.js";

const ROWS = 50;
const MAX_ROWS = 1000;
const form = byId("search");
const fields = form.elements;

/** How many rows a list may show. */
export function rowLimit() {
  return Math.min(MAX_ROWS, Math.max(ROWS, parseInt(place().rows, 10) || 0));
}

/** Offers more rows of a list that was cut short. */
export function more() {
  const rows = Math.min(MAX_ROWS, 4 * rowLimit());
  return rowLimit() < MAX_ROWS ? element("a", { href: link({ rows }) }, "Show more") : "Narrow the search to see the rest.";
}

export function isSearching() {
  const { find, line, problems, since, until } = place();
  return Boolean(find || line || problems || since || until);
}

/** Makes the form show the search of the URL. */
export function fillSearch(lines) {
  const { view, find, line, problems, since, until } = place();
  update(fields.line, element("option", { value: "" }, "All"),
    lines.map((each) => element("option", { value: each.line }, lineTitle(each))));
  fields.find.placeholder = view === "history" ? "Call id or endpoint" : "Call id, endpoint, address, problem";
  fields.problems.checked = Boolean(problems);
  for (const [name, value] of Object.entries({ find, line, since: localTime(since), until: localTime(until) })) {
    const field = fields[name];
    const halfTyped = field.type === "datetime-local" && field === document.activeElement;
    if (!halfTyped && field.value !== (value ?? "")) field.value = value ?? "";
  }
}

/** Calls the listener once the URL has taken up an edit of the form. */
export function onSearch(listener) {
  const search = () => {
    history.replaceState(null, "", link({
      find: fields.find.value,
      line: fields.line.value,
      problems: fields.problems.checked,
      since: instant(fields.since.value),
      until: instant(fields.until.value),
      rows: null,
    }));
    listener();
  };
  form.addEventListener("input", search);
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    search();
  });
}

/** The URL holds UTC, so that a link means the same in every time zone. */
function instant(local) {
  return new Date(local).toJSON();
}

function localTime(utc) {
  const time = new Date(utc);
  return new Date(time - 60_000 * time.getTimezoneOffset()).toJSON()?.slice(0, 16);
}
