// A <picture> asks the system for its colour scheme. This makes it follow the reader's choice on the page.
import { all } from "./page.js";

const QUERY = /\(\s*prefers-color-scheme\s*:\s*(light|dark)\s*\)/g;
const page = document.documentElement;
const sources = all('picture > source[media*="prefers-color-scheme"]').map((source) => [source, source.media]);

function follow(scheme) {
  for (const [source, media] of sources) {
    // One condition always holds, and the other never does.
    source.media = media.replace(QUERY, (query, wanted) => (wanted === scheme ? "(width >= 0)" : "(width < 0)"));
  }
}

if (sources.length && page.dataset.theme) {
  const followThePage = () => follow(page.dataset.theme);
  followThePage();
  new MutationObserver(followThePage).observe(page, { attributeFilter: ["data-theme"] });
  addEventListener("beforeprint", () => follow("light"));
  addEventListener("afterprint", followThePage);
}
