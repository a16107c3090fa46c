// Opens the search dialog at once. All else about search is loaded on first use.
import { one, root, settings } from "./page.js";

const dialog = one(".db-search");
const button = one(".db-search-button");
let loading;

function load() {
  return (loading ??= import(new URL(settings.searchModule ?? "public/search.js", root))
    .then((search) => search.start(dialog, root))
    .catch(() => {
      one("[role=status]", dialog).textContent = dialog.dataset.failed;
      loading = null;
    }));
}

function open() {
  if (!dialog.open) dialog.showModal();
  one("input", dialog).select();
  load();
}

if (dialog) {
  button?.addEventListener("click", open);
  button?.addEventListener("pointerenter", load);
  addEventListener("keydown", (event) => {
    const hasModifier = event.ctrlKey || event.metaKey;
    const isTyping = event.target.closest?.("input, textarea, select, [contenteditable]");
    if (hasModifier ? event.key?.toLowerCase() === "k" && !event.shiftKey : event.key === "/" && !isTyping) {
      event.preventDefault();
      open();
    } else if (event.key === "Escape" && !event.isComposing) {
      // A search field would take the first Escape to clear itself.
      dialog.close();
    }
  });
  dialog.addEventListener("submit", async (event) => {
    event.preventDefault();
    // A quick reader presses Enter before search has loaded.
    const followFirst = await load();
    followFirst?.();
  });
  // The dialog itself is clicked only through its backdrop.
  dialog.addEventListener(
    "click",
    ({ target }) => (target === dialog || target.closest("form button, a")) && dialog.close(),
  );
}
