// Pickers for zone pivots and monikers. Without this script every part is shown, under its label.
import { all, make, one } from "./page.js";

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

function remember(key, values) {
  try {
    localStorage.setItem(`docbuild-${key}`, unique([...values, ...recall(key)]).slice(0, 20));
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
  const TERM = /(>=|<=|>|<|=)?\s*([^\s<>=|]+)/g;
  const stated = settings.monikers.split(" ").filter(Boolean);
  const named = unique(
    parts.flatMap((part) => [...part.getAttribute("range").matchAll(TERM)].map((term) => term[2])),
  );
  const productOf = (moniker) => moniker.replace(/[\d.]+$/, "");
  // A version that was chosen elsewhere may lie between the ones that this page names.
  const asked = recall("view").filter((moniker) => named.map(productOf).includes(productOf(moniker)));
  const monikers = unique([...stated, ...named, ...asked]).sort(new Intl.Collator("en", { numeric: true }).compare);

  // A view is a moniker, or half a step before or after one.
  function holds(part, view) {
    const own = monikers[Math.round(Math.min(Math.max(view, 0), monikers.length - 1))];
    return part
      .getAttribute("range")
      .split("||")
      .some((range) =>
        [...range.matchAll(TERM)].every(([, sign = "=", moniker]) => {
          const step = view - monikers.indexOf(moniker);
          return productOf(moniker) === productOf(own) && sign.includes(step < 0 ? "<" : step > 0 ? ">" : "=");
        }),
      );
  }

  const views = monikers.map((moniker, index) => new Option(moniker, index)).reverse();
  const differs = (a, b) => !stated.length && parts.some((part) => holds(part, a) !== holds(part, b));
  const last = monikers.length - 1;
  if (differs(-0.5, 0)) views.push(new Option(settings.before.replace("{0}", monikers[0]), -0.5));
  if (differs(last + 0.5, last))
    views.unshift(new Option(settings.after.replace("{0}", monikers[last]), last + 0.5));
  const picker = make("select", {}, ...views);
  if (parts.length) {
    picker.value = (
      recall("view")
        .map((name) => views.find((view) => view.text === name))
        .find(Boolean) ?? views[0]
    ).value;
    bar.append(make("label", { class: "db-moniker" }, `${settings.version} `, picker));
  }

  function show() {
    const offered = inputs.map((input) => input.value);
    for (const zone of zones) {
      const isOffered = pivotsOf(zone).some((id) => offered.includes(id));
      zone.classList.toggle("db-picked", isOffered);
      zone.hidden = isOffered && !pivotsOf(zone).some((id) => chosen().includes(id));
    }
    for (const part of parts) {
      part.classList.add("db-picked");
      part.hidden = !holds(part, Number(picker.value));
    }
    dispatchEvent(new Event("db-shown"));
  }

  function revealTarget() {
    const target = all("[id]", article).find(({ id }) =>
      [id, encodeURI(id), encodeURIComponent(id)].includes(location.hash.slice(1)),
    );
    const zone = target?.closest("[data-pivot][hidden]");
    const part = target?.closest("[range][hidden]");
    if (zone) inputs.find((input) => pivotsOf(zone).includes(input.value)).checked = true;
    if (part) picker.value = (views.find((view) => holds(part, Number(view.value))) ?? picker).value;
    show();
    if (zone || part) target.scrollIntoView();
  }

  bar.addEventListener("change", (event) => {
    if (event.target === picker) remember("view", [picker.selectedOptions[0].text]);
    else remember("pivots", chosen());
    show();
  });
  const heading = article.querySelector("h1");
  if (heading) heading.after(bar);
  else article.prepend(bar);
  revealTarget();
  addEventListener("hashchange", revealTarget);
}

if (one("#db-zones")) addPickers(one("article"), one("#db-zones").dataset);
