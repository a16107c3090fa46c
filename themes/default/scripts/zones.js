// Pickers for zone pivots and monikers. Without this script every part is shown, under its label.
import { docsetVersions } from "./docset-versions.js";
import { all, make, one } from "./page.js";
import { rangeVersions } from "./range-versions.js";

const unique = (values) => [...new Set(values)];

// The address beats what the reader chose on another page.
function recall(key) {
  const asked = new URLSearchParams(location.search).get(key) ?? "";
  try {
    return `${asked},${localStorage.getItem(`docbuild-${key}`) ?? ""}`.split(",").filter(Boolean);
  } catch {
    return asked.split(",");
  }
}

function remember(key, values, inAddress = true) {
  try {
    localStorage.setItem(`docbuild-${key}`, unique([...values, ...recall(key)]).slice(0, 20));
    if (!inAddress) return;
    const address = new URL(location);
    address.searchParams.set(key, values);
    history.replaceState(null, "", address);
  } catch {
    // Browsers may refuse both on file:// pages.
  }
}

function addPickers(article, settings) {
  const bar = make("div", { class: "db-pickers" });
  const zones = all("[data-pivot]", article);
  const pivotsOf = (zone) => zone.dataset.pivot.split(" ");
  const groups = all(".db-pivots");
  const known = groups.flatMap((group) => all("input", group).map((input) => input.value));
  const others = unique(zones.flatMap(pivotsOf)).filter((id) => !known.includes(id));
  if (others.length > 1 && !groups.length) {
    const choice = (id) => make("label", {}, make("input", { type: "radio", name: "pivot", value: id }), id);
    groups.push(make("fieldset", { class: "db-pivots" }, make("legend", {}, settings.show), ...others.map(choice)));
  }
  const inputs = groups.flatMap((group) => all("input", group));
  const chosen = () => inputs.filter((input) => input.checked).map((input) => input.value);
  for (const group of groups) {
    const own = all("input", group);
    const start =
      recall("pivots")
        .map((id) => own.find((input) => input.value === id))
        .find(Boolean) ?? own[0];
    if (start) start.checked = true;
    group.hidden = false;
    bar.append(group);
  }

  const parts = all("div[range]", article);
  const versions = (settings.versions ? docsetVersions : rangeVersions)(settings, recall("view"), parts);
  if (versions.select) bar.append(make("label", { class: "db-moniker" }, `${settings.version} `, versions.select));

  function show() {
    const offered = inputs.map((input) => input.value);
    for (const zone of zones) {
      const isOffered = pivotsOf(zone).some((id) => offered.includes(id));
      zone.classList.toggle("db-picked", isOffered);
      zone.hidden = isOffered && !pivotsOf(zone).some((id) => chosen().includes(id));
    }
    for (const part of parts) {
      part.classList.add("db-picked");
      part.hidden = !versions.holds(part);
    }
    versions.shown();
    dispatchEvent(new Event("db-shown"));
  }

  function revealTarget() {
    const target = all("[id]", article).find(({ id }) =>
      [id, encodeURI(id), encodeURIComponent(id)].includes(location.hash.slice(1)),
    );
    const zone = target?.closest("[data-pivot][hidden]");
    const part = target?.closest("[range][hidden]");
    if (zone) inputs.find((input) => pivotsOf(zone).includes(input.value)).checked = true;
    if (part) versions.turnTo(part);
    show();
    if (zone || part) target.scrollIntoView();
  }

  bar.addEventListener("change", (event) => {
    const { select, staysOnPage } = versions;
    if (event.target === select) remember("view", [select.selectedOptions[0].text], staysOnPage());
    else remember("pivots", chosen());
    if (staysOnPage()) show();
  });
  const heading = article.querySelector("h1");
  if (heading) heading.after(bar);
  else article.prepend(bar);
  revealTarget();
  addEventListener("hashchange", revealTarget);
}

if (one("#db-zones")) addPickers(one("article"), one("#db-zones").dataset);
