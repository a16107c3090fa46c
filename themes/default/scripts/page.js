// What every module needs of the page.
export const settings = document.currentScript.dataset;
// Found from this script's URL, so a site works under any base path.
export const root = new URL("..", document.currentScript.src);
export const narrow = matchMedia("(max-width: 52rem)");

export const one = (selector, parent = document) => parent.querySelector(selector);
export const all = (selector, parent = document) => [...parent.querySelectorAll(selector)];

// An attribute that is false, null or undefined is left out. Strings among the children are text.
export function make(tag, attributes = {}, ...children) {
  const isDrawing = tag === "svg" || tag === "path";
  const element = isDrawing
    ? document.createElementNS("http://www.w3.org/2000/svg", tag)
    : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if ((value ?? false) !== false) element.setAttribute(name, value === true ? "" : value);
  }
  element.append(...children.filter(Boolean));
  return element;
}

export const icon = (d) => make("svg", { viewBox: "0 0 20 20", "aria-hidden": "true" }, make("path", { d }));

export function targetOf({ hash }) {
  try {
    return document.getElementById(decodeURIComponent(hash.slice(1)));
  } catch {
    return null;
  }
}

// `storage` is "localStorage" or "sessionStorage". A browser may refuse either.
export function recall(storage, key) {
  try {
    return JSON.parse(window[storage].getItem(`docbuild-${key}`));
  } catch {
    return null;
  }
}

export function remember(storage, key, value) {
  try {
    window[storage].setItem(`docbuild-${key}`, JSON.stringify(value));
  } catch {
    // It then lasts for this page.
  }
}
