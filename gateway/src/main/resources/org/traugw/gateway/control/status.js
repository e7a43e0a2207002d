// The status page's loop: it asks the API for what is on the screen, and has each part draw itself.

import { get } from "./page/api.js";
import { drawCalls, refreshCalls } from "./page/calls.js";
import { refreshCaptures } from "./page/capture.js";
import { openDetails, refreshDetails } from "./page/details.js";
import { byId, element, update } from "./page/dom.js";
import { refreshHistory } from "./page/history.js";
import { refreshLines } from "./page/lines.js";
import { link, onMove, place } from "./page/place.js";
import { drawProblems, drawUnreachable } from "./page/problems.js";
import { fillSearch, onSearch } from "./page/search.js";
import { duration } from "./page/words.js";

const REFRESH_MS = 2000;
const VIEWS = {
  lines: { title: "Lines", refresh: refreshLines },
  calls: { title: "Calls", refresh: refreshCalls },
  history: { title: "History", refresh: refreshHistory },
};

let wake = () => {};

function currentView() {
  return Object.hasOwn(VIEWS, place().view) ? place().view : "lines";
}

function drawFrame() {
  const view = currentView();
  update(byId("tabs"), Object.entries(VIEWS).map(([name, { title }]) =>
    element("a", { href: link({ view: name, rows: null }), "aria-current": name === view && "page" }, title)));
  for (const part of document.querySelectorAll("[data-views]")) {
    part.hidden = !part.dataset.views.split(" ").includes(view);
  }
  openDetails();
}

function summary({ status, lines }) {
  const active = lines.reduce((sum, line) => sum + line["active-subslots"], 0);
  const role = status.role === "single" ? [] : [status.role, `standbys ${status.standbys}`];
  return [`version ${status.version}`, `up ${duration(status["uptime-s"])}`, ...role,
    `lines ${lines.length}`, `active sub-slots ${active}`, `calls ${status.calls}`]
    .map((part, i) => [i > 0 && " · ", element("span", {}, part)]);
}

async function refresh() {
  try {
    const [status, lines, problems] = await Promise.all([get("status"), get("lines"), get("problems")]);
    const gateway = { status, lines, problems };
    update(byId("summary"), summary(gateway));
    drawProblems(gateway);
    fillSearch(lines);
    await Promise.all([VIEWS[currentView()].refresh(gateway), refreshDetails(gateway).then(refreshCaptures)]);
    document.body.classList.remove("stale");
  } catch (error) {
    drawUnreachable(error);
    document.body.classList.add("stale");
  }
}

onMove(() => {
  drawFrame();
  wake();
});
onSearch(() => {
  drawFrame();
  if (currentView() === "calls") drawCalls();
  else wake();
});
document.addEventListener("visibilitychange", () => wake());

drawFrame();
for (;;) {
  const woken = new Promise((resolve) => { wake = resolve; });
  if (!document.hidden) await refresh();
  await Promise.race([woken, new Promise((resolve) => setTimeout(resolve, REFRESH_MS))]);
}
