// The version picker of a Microsoft Learn docset. A version is shown by hiding parts of this page, or is another file.
import { make, recall, remember, root } from "./page.js";

// The reader's versions in this tab, the latest first. There is one for each product that they have looked at.
const TRAIL = "versions";

// The build writes `moniker:folder/`, or only the moniker if the folder has its name.
function readFolders(written) {
  const entries = written.split(" ").map((entry) => entry.split(":"));
  return new Map(entries.map(([moniker, folder = `${moniker}/`]) => [moniker, folder]));
}

// Only then is the reader moved to their version. A typed address, or the Back button, shows what it names.
function cameByOwnLink() {
  const [navigation] = performance.getEntriesByType("navigation");
  return navigation?.type === "navigate" && document.referrer.startsWith(root.href);
}

export function docsetVersions(settings, chosenBefore) {
  const own = settings.own.split(" ");
  const folders = readFolders(settings.versions);
  const trail = () => recall("sessionStorage", TRAIL) ?? [];
  const select = make("select", {}, ...[...folders.keys()].map((moniker) => new Option(moniker)));
  const sidebarRule = new CSSStyleSheet();
  document.adoptedStyleSheets = [...document.adoptedStyleSheets, sidebarRule];

  function urlOf(moniker) {
    // A translation has a folder of its own, which holds those of the versions.
    const start = new URL(`./${settings.root}`, root);
    const path = location.pathname.slice(start.pathname.length + encodeURI(settings.folder).length);
    const url = new URL(`./${folders.get(moniker)}${path}${location.search}${location.hash}`, start);
    url.searchParams.set("view", moniker);
    return url;
  }

  function keepForOtherPages() {
    const others = trail().filter((moniker) => moniker !== select.value);
    remember("sessionStorage", TRAIL, [select.value, ...others].slice(0, 20));
  }

  const asked = new URLSearchParams(location.search).get("view")?.toLowerCase();
  const wanted = [asked, ...(cameByOwnLink() ? trail() : [])].find((moniker) => folders.has(moniker));
  if (wanted && !own.includes(wanted)) location.replace(urlOf(wanted));
  const start = [wanted, ...trail(), ...chosenBefore].find((moniker) => own.includes(moniker)) ?? own[0];
  select.value = start;
  // A page that only an old version has must not hold the reader there.
  const isChoice = start === wanted || settings.folder;
  if (isChoice && (!wanted || own.includes(wanted))) keepForOtherPages();

  select.addEventListener("change", () => {
    keepForOtherPages();
    if (!own.includes(select.value)) location.assign(urlOf(select.value));
  });
  // The Back button brings the page back with the version that the reader left it for.
  addEventListener("pageshow", () => {
    if (!own.includes(select.value)) select.value = start;
  });

  const monikersOf = (part) => part.dataset.monikers.split(" ");
  return {
    select: folders.size > 1 ? select : null,
    staysOnPage: () => own.includes(select.value),
    holds: (part) => !part.dataset.monikers || monikersOf(part).includes(select.value),
    turnTo(part) {
      select.value = monikersOf(part)[0];
    },
    shown() {
      const others = `[data-monikers]:not([data-monikers~="${CSS.escape(select.value)}"])`;
      sidebarRule.replaceSync(`.db-sidebar ${others} { display: none }`);
    },
  };
}
