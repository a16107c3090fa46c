// A TOC as a tree of { name, href, terms, items }, and the markup that docbuild/theme/sidebar.py gives it.
import { all, make, one, root } from "./page.js";

export const treeOf = (list) =>
  all(":scope > li", list).flatMap((entry) => {
    const label = one(":scope > :is(a, span), :scope > details > summary", entry);
    const below = one(":scope > details > ul", entry);
    if (label.matches(".db-more")) return [];
    return {
      name: label.textContent,
      href: label.href,
      terms: label.dataset.terms,
      monikers: entry.dataset.monikers,
      items: below ? treeOf(below) : [],
    };
  });

export async function loadTree(path) {
  const url = new URL(path.split("/").map(encodeURIComponent).join("/"), root);
  const convert = ({ name, topicUid, href, displayName, monikers, items = [] }) => ({
    name: String(name ?? topicUid ?? ""),
    href: href && URL.canParse(href, url) && new URL(href, url).href,
    terms: displayName,
    monikers: monikers?.join?.(" "),
    items: items.map(convert),
  });
  return (await (await fetch(url)).json()).items.map(convert);
}

// An entry stays if it has every word, or if one below it does.
export function matching(items, words, budget = { left: 300 }) {
  return items.flatMap((item) => {
    if (budget.left <= 0) return [];
    const text = `${item.name} ${item.terms ?? ""}`.toLowerCase();
    const matches = words.every((word) => text.includes(word));
    budget.left -= matches;
    // A heading leads nowhere, so it brings its entries.
    const below = matching(item.items, matches && !item.href ? [] : words, budget);
    return matches || below.length ? { ...item, items: below } : [];
  });
}

const withBreaks = (name) =>
  name.length < 19 ? [name] : name.split(/(?<=[._/(<,]|[a-z](?=[A-Z]))/).flatMap((part) => [part, make("wbr")]);

// With the `way` to the list its groups are folded, and without it they are open.
export const entriesOf = (items, way) =>
  items.map(({ name, href, monikers, items: below }, position) => {
    const isHere =
      href && href.replace(/(index)?\.html$/, "") === location.href.replace(/(index)?(\.html)?([?#].*)?$/, "");
    const link = href && make("a", { href, "aria-current": isHere && "page" }, ...withBreaks(name));
    const versions = { "data-monikers": monikers };
    if (!below.length) return make("li", versions, link || make("span", {}, name));
    const summary = link ? make("summary", { "aria-label": name }) : make("summary", {}, ...withBreaks(name));
    const state = way ? { "data-way": [...way, position].join("."), "data-folded": true } : { open: true };
    return make(
      "li",
      versions,
      link,
      make("details", state, summary, make("ul", {}, ...(way ? [] : entriesOf(below)))),
    );
  });
