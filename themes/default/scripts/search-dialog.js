// Opens the search dialog at once. All else about search is loaded on first use.
import { one, root, settings } from "./page.js";

const dialog = one(".db-search");
const button = one(".db-search-button");
let loading;
let blockingDirective;

async function causeOfFailure() {
  const words = dialog.dataset;
  if (location.protocol === "file:") return words.failed;
  // Pagefind compiles in a worker, where the page hears of no violation. So the smallest module is tried here.
  await window.WebAssembly?.compile(new Uint8Array([0, 97, 115, 109, 1, 0, 0, 0])).catch(() => {});
  const response = await fetch(new URL("pagefind/pagefind-entry.json", root), { cache: "no-store" }).catch(
    () => {},
  );
  await new Promise((resolve) => setTimeout(resolve, 50));
  if (blockingDirective) return words.blocked?.replace("{0}", blockingDirective);
  return response?.status === 404 ? words.missing : words.unreachable;
}

async function explainFailure() {
  one("[role=status]", dialog).textContent = (await causeOfFailure()) ?? dialog.dataset.failed;
}

function load() {
  loading ??= import(new URL(settings.searchModule ?? "public/search.js", root))
    .then((search) => search.start(dialog, root, explainFailure))
    .catch(() => {
      loading = null;
      return explainFailure();
    });
  return loading;
}

function open() {
  if (!dialog.open) dialog.showModal();
  one("input", dialog).select();
  load();
}

if (dialog) {
  addEventListener("securitypolicyviolation", ({ blockedURI, effectiveDirective, disposition }) => {
    // Pagefind can do without its worker.
    if (disposition !== "enforce" || effectiveDirective === "worker-src") return;
    if (blockedURI === "wasm-eval") blockingDirective = "script-src 'wasm-unsafe-eval'";
    if (/\/(pagefind\/|public\/search)/.test(blockedURI)) blockingDirective = `${effectiveDirective} 'self'`;
  });
  const sharedQuery = new URLSearchParams(location.search).get("search");
  if (sharedQuery) {
    one("input", dialog).value = sharedQuery;
    open();
  }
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
