// Where the user is: the view, the search and the selection. It lives in the URL's fragment, so that Back and links work.

const NO_SELECTION = { slot: null, call: null, site: null };

/** Returns `view`; the search's `find`, `line`, `problems`, `since`, `until` and `rows`; and one of `slot`, `call` and `site`. */
export function place() {
  const fragment = location.hash.slice(1);
  // A bare endpoint selects its sub-slot.
  return Object.fromEntries(new URLSearchParams(fragment.includes("=") || !fragment ? fragment : `slot=${fragment}`));
}

/** Returns the fragment of the present place with some changes. An empty value removes its key. */
export function link(changes, from = place()) {
  const entries = Object.entries({ ...from, ...changes }).filter(([, value]) => value || value === 0);
  return `#${new URLSearchParams(entries).toString().replaceAll("%2F", "/")}`;
}

/** Links to the details of a `slot`, `call` or `site`, or with none of them closes the details. */
export function linkToDetails(selection, from = place()) {
  return link({ ...NO_SELECTION, ...selection }, from);
}

/** Links to a view with a new search. */
export function linkToSearch(view, search) {
  return link({ view, ...search }, {});
}

export function go(fragment) {
  // Assigning an empty fragment would scroll to the top.
  history.pushState(null, "", fragment);
  dispatchEvent(new Event("hashchange"));
}

export function onMove(listener) {
  addEventListener("hashchange", listener);
}

document.addEventListener("click", (event) => {
  const fragment = event.target.closest("[data-href]")?.dataset.href;
  const selectsText = event.target.closest("tr") && !getSelection().isCollapsed;
  if (fragment && !event.target.closest("a") && !selectsText) go(fragment);
});
