// Tab groups keep in step, and remember the reader's choices on other pages.
import { all, recall, remember, targetOf } from "./page.js";

const idsOf = (element) => (element.dataset.tab ?? "").split("+");
const tabsOf = (group) => all(":scope > ul > li > a[role=tab]", group);
const groups = all(".tabGroup").filter((group) => tabsOf(group).length);
const isReload = performance.getEntriesByType("navigation")[0]?.type === "reload";
const asked = (new URLSearchParams(location.search).get("tabs") ?? "").split(",");
const stored = [recall("localStorage", "tabs")].flat();
// The latest choice comes first. A link's beats earlier ones, but not those made since it was followed.
let chosen = (isReload ? [...stored, ...asked] : [...asked, ...stored]).filter(Boolean);

// Groups are settled in order, because a tab's condition names a tab of an earlier group.
function showTabs() {
  const selectedIds = new Set();
  for (const group of groups) {
    const tabs = tabsOf(group);
    const visible = tabs.filter((tab) => !tab.dataset.condition || selectedIds.has(tab.dataset.condition));
    const selected =
      chosen.map((id) => visible.find((tab) => idsOf(tab).includes(id))).find(Boolean) ??
      visible.find((tab) => tab.getAttribute("aria-selected") === "true") ??
      visible[0] ??
      tabs[0];
    idsOf(selected).forEach((id) => selectedIds.add(id));
    const panels = all(":scope > section", group);
    tabs.forEach((tab, index) => {
      setHidden(tab.parentElement, tab !== selected && !visible.includes(tab));
      setHidden(panels[index], tab !== selected);
      panels[index]?.setAttribute("aria-label", tab.textContent);
      tab.setAttribute("aria-selected", tab === selected);
      tab.tabIndex = tab === selected ? 0 : -1;
    });
  }
  dispatchEvent(new Event("db-shown"));
}

function setHidden(element, hidden) {
  if (element) Object.assign(element, { hidden, ariaHidden: hidden ? "true" : null });
}

function prefer(ids) {
  chosen = [...new Set([...ids, ...chosen])].filter(Boolean).slice(0, 40);
  remember("localStorage", "tabs", chosen);
  showTabs();
}

function choose(tab) {
  // Groups above may change height, which would move the tab from under the pointer.
  const top = tab.getBoundingClientRect().top;
  prefer([idsOf(tab)[0]]);
  scrollBy(0, tab.getBoundingClientRect().top - top);
  tab.focus();
}

function revealTarget() {
  const target = targetOf(location);
  if (!target?.closest("[role=tabpanel][hidden]")) return;
  const panels = all("[role=tabpanel]").filter((panel) => panel.contains(target));
  prefer(panels.flatMap((panel) => [idsOf(panel)[0], panel.dataset.condition]));
  target.scrollIntoView();
}

for (const group of groups) {
  for (const tab of tabsOf(group)) {
    tab.addEventListener("click", (event) => {
      event.preventDefault();
      choose(tab);
    });
    tab.addEventListener("keydown", (event) => {
      const visible = tabsOf(group).filter((other) => !other.parentElement.hidden);
      const here = visible.indexOf(tab);
      const step = document.dir === "rtl" ? -1 : 1;
      const place = { ArrowRight: here + step, ArrowLeft: here - step, Home: 0, End: -1 }[event.key];
      if (place === undefined || event.altKey || event.metaKey) return;
      event.preventDefault();
      choose(visible.at(place % visible.length));
    });
  }
}
if (groups.length) {
  prefer([]);
  if (!isReload) revealTarget();
  addEventListener("hashchange", revealTarget);
}
