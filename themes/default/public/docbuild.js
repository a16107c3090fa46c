// A classic script, because browsers refuse modules on file:// pages.
(() => {
  const all = (selector, root = document) => [...root.querySelectorAll(selector)];
  const idsOf = (element) => element.dataset.tab.split("+");
  const tabsOf = (group) => all(":scope > ul > li > a[role=tab]", group);
  const groups = all(".tabGroup");
  const chosen = (new URLSearchParams(location.search).get("tabs") ?? "").split(",").filter(Boolean);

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
        tab.setAttribute("aria-selected", tab === selected);
        tab.tabIndex = tab === selected ? 0 : -1;
      });
    }
  }

  function setHidden(element, hidden) {
    element.hidden = hidden;
    element.ariaHidden = hidden ? "true" : null;
  }

  function choose(tab) {
    // Groups above may change height, which would move the tab from under the pointer.
    const top = tab.getBoundingClientRect().top;
    chosen.unshift(idsOf(tab)[0]);
    showTabs();
    scrollBy(0, tab.getBoundingClientRect().top - top);
    tab.focus();
  }

  function revealTarget() {
    const target = document.querySelector(":target");
    const panel = target?.closest("[role=tabpanel][hidden]");
    if (!panel) return;
    chosen.unshift(idsOf(panel)[0]);
    showTabs();
    target.scrollIntoView();
  }

  for (const group of groups) {
    for (const tab of tabsOf(group)) {
      tab.addEventListener("click", (event) => {
        event.preventDefault();
        choose(tab);
      });
      tab.addEventListener("keydown", (event) => {
        const step = { ArrowRight: 1, ArrowLeft: -1 }[event.key];
        const visible = tabsOf(group).filter((each) => !each.parentElement.hidden);
        if (step) choose(visible.at((visible.indexOf(tab) + step) % visible.length));
      });
    }
  }
  showTabs();
  addEventListener("load", revealTarget);
  addEventListener("hashchange", revealTarget);

  const drawer = document.querySelector(".db-drawer");
  if (drawer) {
    const narrow = matchMedia("(max-width: 52rem)");
    const fit = () => (drawer.open = !narrow.matches);
    narrow.addEventListener("change", fit);
    fit();
    const current = drawer.querySelector("[aria-current]");
    const sidebar = drawer.parentElement;
    if (current && current.offsetTop > sidebar.clientHeight * 0.7) {
      sidebar.scrollTop = current.offsetTop - sidebar.clientHeight / 3;
    }
  }
})();
