// Fits the theme's colours to those that a site's styles paint. Only a browser knows these: they may come from
// another host, from a media query, or from the site's own switch.
import { BLACK, WHITE, backgroundOf, contrast, over, parse, toCss, toneOf } from "./colours.js";

const page = document.documentElement;
const statedScheme = page.dataset.fixedTheme;
const system = matchMedia("(prefers-color-scheme: dark)");
// Below this contrast text is lost, rather than pale.
const LOST = 2;
let fittedTo;

function fixScheme(scheme) {
  if (scheme) page.dataset.fixedTheme = scheme;
  else delete page.dataset.fixedTheme;
  dispatchEvent(new Event("db-scheme"));
}

function pageBackground() {
  const canvas = page.dataset.theme === "dark" ? [18, 18, 18, 1] : WHITE;
  const colourOf = (element, behind) => {
    const style = getComputedStyle(element);
    return backgroundOf(style, behind) ?? over(parse(style.backgroundColor), behind);
  };
  return colourOf(document.body, colourOf(page, canvas));
}

function suitsScheme() {
  const background = pageBackground();
  const text = parse(getComputedStyle(document.body).color);
  return toneOf(background) === page.dataset.theme && contrast(text, background) >= 3;
}

// Keeps the scheme that was asked for, unless the site's colours are made for the other.
function chooseScheme() {
  fixScheme(statedScheme);
  delete page.dataset.dbMeasured;
  if (suitsScheme()) return;
  const asked = page.dataset.theme;
  fixScheme(asked === "dark" ? "light" : "dark");
  if (!suitsScheme()) fixScheme(toneOf(pageBackground()));
  // The reader's switch stays, unless the site is known to have one scheme.
  if (!statedScheme) page.dataset.dbMeasured = "";
}

// Menus and dialogs take the page's colour, and what is current takes that of a link in the text.
function adoptPageColours() {
  const background = pageBackground();
  const link = Object.assign(document.createElement("a"), { href: "#" });
  (document.querySelector("article") ?? document.body).append(link);
  const accent = parse(getComputedStyle(link).color);
  link.remove();
  document.body.style.setProperty("--db-page", toCss(background));
  if (contrast(accent, background) >= 4.5) document.body.style.setProperty("--db-accent", toCss(accent));
}

// Moves a colour towards white or black, no further than reading needs.
function readable(colour, background) {
  const goal = toneOf(background) === "dark" ? WHITE : BLACK;
  const steps = [0.2, 0.4, 0.6, 0.8].map((share) => over(goal, colour, share));
  return steps.find((step) => contrast(step, background) >= 4.5) ?? goal;
}

const hasText = (element) => [...element.childNodes].some((node) => node.nodeType === 3 && node.data.trim());

function fit(element, behind, isContent) {
  if (!(element instanceof HTMLElement) || element.matches("script, style")) return;
  const style = getComputedStyle(element);
  const background = backgroundOf(style, behind);
  if (background && background !== behind) {
    const isNewSurface = !behind || toneOf(background) !== toneOf(behind) || contrast(background, behind) > 1.5;
    if (isNewSurface) element.dataset.dbSurface = toneOf(background);
    if (isNewSurface && contrast(parse(style.color), background) < 3) element.dataset.dbInk = "";
  }
  // Content on a light page looks as it does in DocFX. Elsewhere, a colour may have been meant for another ground.
  const isInDoubt = !isContent || page.dataset.theme === "dark";
  if (background && isInDoubt && !element.style.color && hasText(element)) {
    const colour = parse(style.color);
    if (colour[3] > 0.1 && contrast(colour, background) < LOST) {
      element.style.setProperty("--db-readable", toCss(readable(over(colour, background), background)));
      element.dataset.dbReadable = "";
    }
  }
  const holdsContent = (isContent || element.matches("article")) && !element.dataset.dbSurface;
  for (const child of element.children) fit(child, background, holdsContent);
}

// `parts` are elements that lie directly on the page.
function fitAnew(parts) {
  const background = pageBackground();
  for (const part of parts) {
    for (const name of ["data-db-surface", "data-db-ink", "data-db-readable"]) {
      for (const element of [part, ...part.querySelectorAll(`[${name}]`)]) element.removeAttribute(name);
    }
    fit(part, background, false);
  }
}

// A colour that is fading to its new value cannot be judged.
function withoutTransitions(element, work) {
  element.dataset.dbMeasuring = "";
  work();
  // Reading a style applies the new colours now, while they cannot fade.
  getComputedStyle(element).color;
  delete element.dataset.dbMeasuring;
}

const state = () => [
  page.dataset.theme,
  page.dataset.bsTheme,
  page.className,
  document.body.className,
  system.matches,
];

function fitPage() {
  if (fittedTo === String(state())) return;
  withoutTransitions(page, () => {
    for (const name of ["--db-page", "--db-accent"]) document.body.style.removeProperty(name);
    chooseScheme();
    adoptPageColours();
    fitAnew(document.body.children);
  });
  fittedTo = String(state());
}

const observer = new MutationObserver(fitPage);
observer.observe(page, { attributeFilter: ["class", "data-theme", "data-bs-theme"] });
observer.observe(document.body, { attributeFilter: ["class"] });
system.addEventListener("change", fitPage);
fitPage();

// The theme's script draws more entries into the sidebar, and moves the mark in the outline.
for (const part of document.querySelectorAll(".db-sidebar, .db-outline")) {
  const refit = () => withoutTransitions(part, () => fitAnew([part]));
  new MutationObserver(refit).observe(part, { childList: true, attributeFilter: ["class"], subtree: true });
}
