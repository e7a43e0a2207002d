// Builds and renews the page's elements. All text goes in as text nodes or attribute values, never as markup.

export const byId = (id) => document.getElementById(id);

/** Children are text, nodes or lists of them. A child or attribute that is null, undefined or false is left out. */
export function element(tag, attributes, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

export function svg(tag, attributes, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/** Gives a parent these children. It touches only what differs, so that focus, a selection and a click under way survive. */
export function update(parent, ...children) {
  const wanted = nodes(children);
  while (parent.childNodes.length > wanted.length) parent.lastChild.remove();
  wanted.forEach((next, i) => {
    const node = parent.childNodes[i];
    if (!node) parent.append(next);
    else if (node.nodeName !== next.nodeName) node.replaceWith(next);
    else if (!node.isEqualNode(next)) renew(node, next);
  });
}

/** A table of rows, each `{href, selected, cells}`. The first cell is the link, and a click anywhere in the row follows it. */
export function table(headings, rows) {
  return element("table", {},
    element("thead", {}, element("tr", {}, headings.map((heading) => element("th", { scope: "col" }, heading)))),
    element("tbody", {}, rows.map(({ href, selected, cells }) =>
      element("tr", { "data-href": href, "aria-current": selected && "true" }, cells.map((cell, i) =>
        element("td", { "data-label": headings[i] }, i === 0 ? element("a", { href }, cell) : cell))))));
}

function renew(node, next) {
  if (node.nodeType === Node.TEXT_NODE) {
    node.data = next.data;
    return;
  }
  node.getAttributeNames().filter((name) => !next.hasAttribute(name)).forEach((name) => node.removeAttribute(name));
  fill(node, Object.fromEntries([...next.attributes].map(({ name, value }) => [name, value])), []);
  update(node, ...next.childNodes);
}

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes).filter(([, value]) => isGiven(value))) {
    if (name === "style") node.style.cssText = value; // The Content-Security-Policy forbids setting the attribute.
    else node.setAttribute(name, value);
  }
  node.append(...nodes(children));
  return node;
}

function nodes(children) {
  return children.flat(Infinity).filter((child) => isGiven(child) && child !== "")
    .map((child) => (child instanceof Node ? child : document.createTextNode(child)));
}

function isGiven(value) {
  return value !== null && value !== undefined && value !== false;
}
