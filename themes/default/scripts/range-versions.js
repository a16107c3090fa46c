// The version picker of a page that knows no more of its versions than the ranges of its own parts tell.
import { make } from "./page.js";

const COMPARISON = /(>=|<=|>|<|=)?\s*([^\s<>=|]+)/g;
const productOf = (moniker) => moniker.replace(/[\d.]+$/, "");

export function rangeVersions(settings, chosenBefore, parts) {
  const stated = settings.monikers.split(" ").filter(Boolean);
  const named = parts.flatMap((part) =>
    [...part.getAttribute("range").matchAll(COMPARISON)].map((found) => found[2]),
  );
  // A version that was chosen elsewhere may lie between the ones that this page names.
  const asked = chosenBefore.filter((moniker) => named.map(productOf).includes(productOf(moniker)));
  const monikers = [...new Set([...stated, ...named, ...asked])];
  monikers.sort(new Intl.Collator("en", { numeric: true }).compare);

  // A view is the number of a moniker, or half a step before or after one.
  function holdsIn(part, view) {
    const own = monikers[Math.round(Math.min(Math.max(view, 0), monikers.length - 1))];
    return part
      .getAttribute("range")
      .split("||")
      .some((term) =>
        [...term.matchAll(COMPARISON)].every(([, sign = "=", moniker]) => {
          const step = view - monikers.indexOf(moniker);
          return productOf(moniker) === productOf(own) && sign.includes(step < 0 ? "<" : step > 0 ? ">" : "=");
        }),
      );
  }

  const views = monikers.map((moniker, index) => new Option(moniker, index)).reverse();
  const differs = (a, b) => !stated.length && parts.some((part) => holdsIn(part, a) !== holdsIn(part, b));
  const last = monikers.length - 1;
  if (differs(-0.5, 0)) views.push(new Option(settings.before.replace("{0}", monikers[0]), -0.5));
  if (differs(last + 0.5, last))
    views.unshift(new Option(settings.after.replace("{0}", monikers[last]), last + 0.5));
  const select = make("select", {}, ...views);
  const recalled = chosenBefore.map((name) => views.find((view) => view.text === name)).find(Boolean);
  if (parts.length) select.value = (recalled ?? views[0]).value;

  return {
    select: parts.length ? select : null,
    staysOnPage: () => true,
    holds: (part) => holdsIn(part, Number(select.value)),
    turnTo(part) {
      select.value = (views.find((view) => holdsIn(part, Number(view.value))) ?? select).value;
    },
    shown() {},
  };
}
