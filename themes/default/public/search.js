// Shows the results in the search dialog. Every piece of a query or of a page goes in as text.
import { finder } from "./search-finder.js";

const PAGES_AT_A_TIME = 8;

function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

// Text and matches take turns in a list of pieces.
const marked = (pieces) => pieces.map((piece, index) => (index % 2 ? make("mark", {}, piece) : piece));
const filledIn = (text, values) => text?.replace(/\{(query|count)\}/g, (_, name) => values[name]);

// Adds the menu that narrows a search to a part of the site, if the site has parts.
function addPartMenu(dialog, parts = []) {
  const { partLabel, allParts } = dialog.dataset;
  if (!parts.length || !allParts) return null;
  const options = parts.map((part) => new Option(part, part));
  const menu = make("select", { ariaLabel: partLabel }, new Option(allParts, ""), ...options);
  const asked = new URLSearchParams(location.search).get("search-in");
  if (parts.includes(asked)) menu.value = asked;
  dialog.querySelector("input").after(menu);
  return menu;
}

// Puts a search in the page's address, or takes it out. scripts/search-dialog.js opens such an address.
function setAddress(query, part) {
  const address = new URL(location);
  for (const [name, value] of Object.entries({ search: query, "search-in": query && part })) {
    if (value) address.searchParams.set(name, value);
    else if (address.searchParams.has(name)) address.searchParams.delete(name);
  }
  try {
    if (address.href !== location.href) history.replaceState(history.state, "", address);
  } catch {
    // Safari limits how often this may be done.
  }
}

function moveFocus(event, input, results) {
  if (event.isComposing || event.target.matches("select")) return;
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (step) {
    const stops = [input, ...results.querySelectorAll("a, button:not([hidden])")];
    event.preventDefault();
    stops.at((stops.indexOf(document.activeElement) + step) % stops.length).focus();
  } else if (/^(\S|Backspace)$/.test(event.key) && !event.ctrlKey && !event.metaKey) {
    input.focus();
  }
}

// Makes the dialog search, and gives the function that follows its first result.
export async function start(dialog, root, explainFailure) {
  const words = dialog.dataset;
  const input = dialog.querySelector("input");
  const status = dialog.querySelector("[role=status]");
  const list = dialog.querySelector("ol");
  const more = list.nextElementSibling;
  const find = await finder(new URL("pagefind/", root));
  const partMenu = addPartMenu(dialog, find.parts);
  const showFailure = explainFailure ?? (() => (status.textContent = words.failed));
  const currentSearch = () => ({ query: input.value.trim(), part: partMenu?.value });
  const isCurrent = ({ query, part }) => query === currentSearch().query && part === currentSearch().part;
  let shown = {};
  let searching = Promise.resolve();
  let isLeaving = false;

  function addressOf(path, id) {
    const served = "cleanUrls" in words ? path.replace(/(^|\/)index\.html$/, "$1").replace(/\.html$/, "") : path;
    return new URL(`./${served}${id ? `#${encodeURIComponent(id)}` : ""}`, root);
  }

  function listItem({ path, title, sections }) {
    const link = ({ id, heading, excerpt }) =>
      make(
        "a",
        { href: addressOf(path, id), className: id ? "db-section" : "" },
        make("strong", {}, ...marked(heading)),
        make("span", {}, ...marked(excerpt)),
      );
    return make("li", {}, ...(sections[0].id ? [make("p", {}, title)] : []), ...sections.map(link));
  }

  function statusOf(query, results, count) {
    if (!count) return filledIn(words.none, { query });
    const sentences = [
      results.corrected && filledIn(words.corrected, { query: results.corrected }),
      results.isPartial && words.partial,
      filledIn(words.count, { query, count }),
    ];
    return sentences.filter(Boolean).join(" ");
  }

  async function search() {
    if (isCurrent(shown)) return;
    const asked = currentSearch();
    const results = await find(asked.query, () => !isCurrent(asked), asked.part);
    const pages = await results.next(PAGES_AT_A_TIME);
    if (!isCurrent(asked)) return void queueSearch();
    // Pagefind takes a file that it cannot download for an empty one.
    if (asked.query && !pages.length && !navigator.onLine) throw new Error("offline");
    shown = { ...asked, results };
    list.replaceChildren(...pages.map(listItem));
    list.parentElement.scrollTop = 0;
    more.hidden = !results.left;
    status.textContent = asked.query && statusOf(asked.query, results, pages.length + results.left);
    if (dialog.open) setAddress(asked.query, asked.part);
  }

  function fail() {
    shown = {};
    list.replaceChildren();
    more.hidden = true;
    return showFailure();
  }

  // One search runs at a time, so that fast typing does not start one for each letter.
  function queueSearch() {
    searching = searching.then(search).catch(fail);
  }

  async function showMore() {
    const { results } = shown;
    const items = (await results.next(PAGES_AT_A_TIME)).map(listItem);
    if (results !== shown.results) return;
    list.append(...items);
    items[0]?.querySelector("a").focus();
    more.hidden = !results.left;
  }

  input.addEventListener("input", queueSearch);
  input.addEventListener("focus", () => dialog.open && shown.query && setAddress(shown.query, shown.part));
  partMenu?.addEventListener("change", queueSearch);
  more.addEventListener("click", () => showMore().catch(fail));
  dialog.addEventListener("keydown", (event) => moveFocus(event, input, list.parentElement));
  // For a reader who follows a result the address stays, so that Back returns to the search.
  list.addEventListener("click", () => (isLeaving = true));
  dialog.addEventListener("close", () => {
    if (!isLeaving) setAddress("", "");
    isLeaving = false;
  });
  queueSearch();

  return async function followFirst() {
    // A search that ends may queue another.
    let awaited;
    while (awaited !== searching) {
      awaited = searching;
      await awaited;
    }
    if (dialog.open) list.querySelector("a")?.click();
  };
}
