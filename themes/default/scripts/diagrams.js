// Mermaid diagrams. Until one is drawn, and if it cannot be, the page shows its source.
import { all, make, root, settings } from "./page.js";
import { siteOptions } from "./site-options.js";

async function loadMermaid(url) {
  if (!url.pathname.endsWith(".mjs")) {
    // The single-file build is a classic script, which also loads from file://.
    const library = await import(url).catch(() => null);
    if (library?.default) return library.default;
    if (!window.mermaid) {
      await new Promise((onload, onerror) =>
        document.head.append(Object.assign(make("script", { src: url }), { onload, onerror })),
      );
    }
    return window.mermaid;
  }
  return (await import(url)).default;
}

// A diagram is taller than its source, and so pushes down what a link led to. A reader who has moved on stays.
let hasMoved = performance.getEntriesByType("navigation")[0]?.type !== "navigate";
function returnToTarget() {
  if (!hasMoved) document.querySelector(":target")?.scrollIntoView({ behavior: "instant" });
}

async function start(sources) {
  for (const name of ["wheel", "pointerdown", "keydown"])
    addEventListener(name, () => (hasMoved = true), { once: true, passive: true });
  const [mermaid, options] = await Promise.all([loadMermaid(new URL(settings.mermaid, root)), siteOptions]);
  const page = document.documentElement;
  const figures = sources.map(() => make("div", { class: "db-diagram" }));
  let drawnIn;
  let count = 0;

  async function draw() {
    if (drawnIn === page.dataset.theme) return;
    drawnIn = page.dataset.theme;
    const fontFamily = getComputedStyle(document.body).fontFamily;
    const theme = drawnIn === "dark" ? "dark" : "neutral";
    mermaid.initialize({ startOnLoad: false, suppressErrorRendering: true, fontFamily, theme, ...options.mermaid });
    for (const [index, code] of sources.entries()) {
      try {
        // `render` measures text outside the page's content, so a hidden tab does not matter.
        const { svg, bindFunctions } = await mermaid.render(`db-diagram-${count++}`, code.textContent);
        const source = code.closest(".db-code") ?? code.parentElement;
        figures[index].innerHTML = svg;
        source.after(figures[index]);
        source.hidden = true;
        bindFunctions?.(figures[index]);
      } catch (error) {
        console.warn(error);
      }
    }
  }

  let queue = draw().then(returnToTarget);
  new MutationObserver(() => (queue = queue.then(draw))).observe(page, { attributeFilter: ["data-theme"] });
}

if (settings.mermaid) start(all("pre > code.lang-mermaid")).catch(console.warn);
