// Draws the lines from the API. All text goes in as text nodes, never as markup.

const REFRESH_MS = 2000;
const CODEC_LABELS = { data4800: "4.8", data9600: "9.6", data14400: "14.4", "data4800-hr": "4.8" };

const views = new Map(); // by line number; kept between refreshes, so that focus and clicks survive them
let subslots = [];
let selected = decodeURIComponent(location.hash.slice(1));

function element(tag, className, ...children) {
  const node = Object.assign(document.createElement(tag), { className });
  node.append(...children);
  return node;
}

async function get(path) {
  const response = await fetch(`api/v1/${path}`, { signal: AbortSignal.timeout(5000) });
  if (!response.ok) throw new Error(`${path} answers ${response.status}`);
  return response.json();
}

function look(slot) {
  if (slot.state === "idle") return slot.call ? "waiting" : "idle";
  return slot.state === "active" && slot.call ? "call" : slot.state;
}

function newView(line) {
  const view = { tunnels: element("div", ""), grid: element("div", "grid"), cells: new Map(), shape: "" };
  view.section = element("section", "", element("h2", "", `Line ${line.line}`), view.tunnels, view.grid);
  return view;
}

function layOut(view, slots, passed) {
  const place = (node, timeslot, row) => {
    node.style.gridColumn = timeslot;
    if (row) node.style.gridRow = row;
    return node;
  };
  view.cells = new Map(slots.map((slot) => {
    const cell = place(element("button", ""), slot.timeslot, `${2 + slot.offset} / span ${slot.rate / 8}`);
    cell.dataset.endpoint = slot.endpoint;
    cell.addEventListener("click", () => select(slot.endpoint));
    return [slot.endpoint, cell];
  }));
  view.grid.replaceChildren(
    ...Array.from({ length: 31 }, (_, i) => place(element("span", "", `${i + 1}`), i + 1, "1")),
    ...passed.map((timeslot) => place(element("span", "passed", "to the BSC"), timeslot)),
    ...view.cells.values());
}

function drawLine(line) {
  if (!views.has(line.line)) views.set(line.line, newView(line));
  const view = views.get(line.line);
  view.tunnels.replaceChildren(...line.tunnels.map((tunnel) => element("p", "tunnel",
    `${tunnel.type} toward the ${tunnel.toward.toUpperCase()}, ${tunnel.listen} ↔ ${tunnel.peer ?? "nobody"}: `,
    element("b", tunnel.state === "waiting" ? "down" : tunnel.state, tunnel.state))));
  if (line.signalling) {
    const { timeslots, peer, state } = line.signalling;
    const words = { no_link: "no bsc-link", no_bsc: "osmo-bsc is not connected to its bsc-link", up: "up" };
    view.tunnels.append(element("p", "tunnel", `LAPD on timeslot ${timeslots.join(", ")} ↔ ${peer ?? "nobody"}: `,
      element("b", state === "up" ? "up" : "down", words[state])));
  }

  const slots = subslots.filter((slot) => slot.line === line.line);
  const passed = line.tunnels.filter((tunnel) => tunnel.toward === "bsc").flatMap((tunnel) => tunnel.timeslots)
    .concat(line.signalling?.timeslots ?? []);
  const shape = `${slots.map((slot) => slot.endpoint)} ${passed}`;
  if (shape !== view.shape) layOut(view, slots, passed);
  view.shape = shape;
  for (const slot of slots) {
    const cell = view.cells.get(slot.endpoint);
    cell.className = look(slot);
    cell.textContent = CODEC_LABELS[slot.codec] ?? slot.codec?.toUpperCase() ?? "";
    cell.title = cell.ariaLabel = `${slot.endpoint}: ${slot.state}${slot.call ? ", with a call" : ""}`;
    cell.ariaPressed = slot.endpoint === selected;
  }
  return view.section;
}

function facts(title, values) {
  const rows = Object.entries(values).filter(([, value]) => value !== null && value !== "")
    .flatMap(([key, value]) => [element("dt", "", key.replace(/[-_]/g, " ")), element("dd", "", `${value}`)]);
  return rows.length ? [element("h3", "", title), element("dl", "", ...rows)] : [];
}

async function drawDetails() {
  const slot = subslots.find((candidate) => candidate.endpoint === selected);
  if (!slot) return;
  const call = slot.call && await get(`calls/${encodeURIComponent(slot.call)}`).catch(() => null);
  if (slot.endpoint !== selected) return;
  const pick = (source, ...keys) => Object.fromEntries(keys.map((key) => [key, source[key]]));
  document.getElementById("details").replaceChildren(
    element("h2", "", slot.endpoint),
    ...facts("Sub-slot", pick(slot, "state", "codec", "time-alignment")),
    ...(call ? facts("Call", pick(call, "id", "origin", "call-id", "payload", "mode", "listen", "mgw", "seconds")) : []),
    ...(call ? facts("RTP", call.quality) : []),
    ...facts(call ? "Counts of this call" : "Counts", (call || slot).counts));
}

function select(endpoint) {
  selected = endpoint;
  history.replaceState(null, "", `#${endpoint}`);
  views.forEach((view) => view.cells.forEach((cell, name) => { cell.ariaPressed = name === endpoint; }));
  drawDetails();
}

async function refresh() {
  const summary = document.getElementById("summary");
  try {
    let lines;
    [lines, subslots] = await Promise.all([get("lines"), get("subslots")]);
    const sections = lines.map(drawLine);
    const container = document.getElementById("lines");
    if (sections.length !== container.children.length || sections.some((section, i) => section !== container.children[i])) {
      container.replaceChildren(...sections);
    }
    const total = (key) => lines.reduce((sum, line) => sum + line[key], 0);
    summary.textContent = `lines ${lines.length} · active sub-slots ${total("active-subslots")} · calls ${total("calls")}`;
    document.body.className = "";
    await drawDetails();
  } catch (error) {
    summary.textContent = `The gateway does not answer: ${error.message}`;
    document.body.className = "stale";
  }
  setTimeout(refresh, REFRESH_MS);
}

refresh();
