// The sidebar's filter, the groups that a large TOC leaves out, and its state from page to page.
import { all, make, narrow, one, recall, remember, root } from "./page.js";
import { entriesOf, loadTree, matching, treeOf } from "./toc-tree.js";

async function start(sidebar) {
  const scroller = one(".db-entries", sidebar);
  const list = scroller.firstElementChild;
  const filter = one(".db-filter input", sidebar);
  const current = one("[aria-current]", list);
  const key = `sidebar-${root.pathname}${sidebar.dataset.toc}`;
  const saved = recall("sessionStorage", key) ?? {};
  const isSamePage = saved.page === location.pathname;
  const open = saved.open ?? {};
  let shown = list;
  let loading;
  // Nothing can be fetched from a file:// page, so there the links of the page have to do.
  const canLoad = "partial" in sidebar.dataset && location.protocol !== "file:";
  const wholeTree = () => (loading ??= canLoad ? loadTree(sidebar.dataset.toc).catch(() => null) : null);

  async function unfold(group) {
    const tree = group.matches("[data-folded]") && (await wholeTree());
    if (!tree || !group.matches("[data-folded]")) return;
    const way = group.dataset.way.split(".");
    const items = way.reduce((siblings, position) => siblings[position]?.items ?? [], tree);
    group.removeAttribute("data-folded");
    group.lastElementChild.replaceChildren(...entriesOf(items, way));
    await restoreGroups(group);
  }

  function restoreGroups(parent) {
    const groups = all("details[data-way]", parent);
    for (const group of groups) {
      if (isSamePage || !group.parentElement.contains(current)) group.open = open[group.dataset.way] ?? group.open;
    }
    return Promise.all(groups.filter((group) => group.open).map(unfold));
  }

  async function applyFilter() {
    const typed = filter.value;
    const words = typed.toLowerCase().split(/\s+/).filter(Boolean);
    const tree = words.length && ((await wholeTree()) ?? treeOf(list));
    if (typed !== filter.value) return;
    const next = tree ? make("ul", {}, ...entriesOf(matching(tree, words))) : list;
    shown.replaceWith(next);
    shown = next;
    filter.nextElementSibling.textContent = next.children.length ? "" : filter.dataset.none;
  }

  function revealCurrent() {
    const offset = (current?.getBoundingClientRect().top ?? 0) - scroller.getBoundingClientRect().top;
    const height = scroller.clientHeight;
    if (current?.isConnected && (offset < 0 || offset > height - 60)) scroller.scrollTop += offset - height / 3;
  }

  function restoreScroll() {
    scroller.scrollTop = saved.scroll ?? 0;
    if (!isSamePage) revealCurrent();
  }

  function noteToggle({ target }) {
    if (target === sidebar) return revealCurrent();
    if (!target.dataset.way) return;
    open[target.dataset.way] = target.open;
    if (target.open) unfold(target);
  }

  // A toggle does not bubble.
  sidebar.addEventListener("toggle", noteToggle, true);
  narrow.addEventListener("change", () => sidebar.hidePopover?.());
  addEventListener("pagehide", () => {
    remember("sessionStorage", key, {
      page: location.pathname,
      open,
      scroll: scroller.scrollTop,
      filter: filter?.value,
    });
  });
  filter?.addEventListener("input", applyFilter);
  filter?.addEventListener("focus", wholeTree);
  if (filter) filter.value = (isSamePage && saved.filter) || "";
  const restored = Promise.all([restoreGroups(list), filter?.value && applyFilter()]);
  restoreScroll();
  await restored;
  restoreScroll();
}

all(".db-sidebar:has(.db-entries)").forEach(start);
