// The search dialog's results. Every piece of a query or of a page goes in as text.
import { finder } from "./search-finder.js";

const PAGES_AT_A_TIME = 8;

function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

// Text and matches take turns in a list of pieces.
const marked = (pieces) => pieces.map((piece, index) => (index % 2 ? make("mark", {}, piece) : piece));

export async function start(dialog, root) {
  const input = dialog.querySelector("input");
  const status = dialog.querySelector("[role=status]");
  const list = dialog.querySelector("ol");
  const more = list.nextElementSibling;
  const find = await finder(new URL("pagefind/", root));
  let found;
  let shownFor;
  let searching = Promise.resolve();

  function addressOf(path, id) {
    const served =
      "cleanUrls" in dialog.dataset ? path.replace(/(^|\/)index\.html$/, "$1").replace(/\.html$/, "") : path;
    return new URL(`./${served}${id ? `#${encodeURIComponent(id)}` : ""}`, root);
  }

  function entry({ path, title, sections }) {
    const link = ({ id, heading, excerpt }) =>
      make(
        "a",
        { href: addressOf(path, id), className: id ? "db-section" : "" },
        make("strong", {}, ...marked(heading)),
        make("span", {}, ...marked(excerpt)),
      );
    return make("li", {}, ...(sections[0].id ? [make("p", {}, title)] : []), ...sections.map(link));
  }

  async function search() {
    const query = input.value.trim();
    if (query === shownFor) return;
    const results = await find(query, () => query !== input.value.trim());
    const pages = await results.next(PAGES_AT_A_TIME);
    if (query !== input.value.trim()) return void run();
    [found, shownFor] = [results, query];
    list.replaceChildren(...pages.map(entry));
    list.parentElement.scrollTop = 0;
    more.hidden = !results.left;
    const count = pages.length + results.left;
    const words = dialog.dataset[count ? "count" : "none"];
    status.textContent = query && words.replace(/\{(query|count)\}/g, (_, name) => ({ query, count })[name]);
  }

  // One search at a time, so that fast typing does not start one for each letter.
  const run = () => (searching = searching.then(search).catch(() => (status.textContent = dialog.dataset.failed)));
  input.addEventListener("input", run);
  more.addEventListener("click", async () => {
    const results = found;
    const entries = (await results.next(PAGES_AT_A_TIME)).map(entry);
    if (results !== found) return;
    list.append(...entries);
    entries[0]?.querySelector("a").focus();
    more.hidden = !results.left;
  });
  dialog.addEventListener("keydown", (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.isComposing) return;
    if (step) {
      const stops = [input, ...list.parentElement.querySelectorAll("a, button:not([hidden])")];
      event.preventDefault();
      stops.at((stops.indexOf(document.activeElement) + step) % stops.length).focus();
    } else if (/^(\S|Backspace)$/.test(event.key) && !event.ctrlKey && !event.metaKey) {
      input.focus();
    }
  });
  run();

  return async function followFirst() {
    for (let last; last !== searching;) await (last = searching);
    if (dialog.open) list.querySelector("a")?.click();
  };
}
