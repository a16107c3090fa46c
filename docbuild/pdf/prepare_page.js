// Runs in each page before its own scripts. printer.py calls these functions before it prints the page.
(() => {
  const all = (selector) => [...document.querySelectorAll(selector)];
  const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));
  const undrawnDiagrams = () => all("pre > code.lang-mermaid").filter((code) => !code.closest("[hidden]")).length;
  const THEME_SCRIPT = /\/public\/(docbuild|scheme)\.js$/;
  const QUIET_MILLISECONDS = 300;
  const DIAGRAM_PATIENCE_MILLISECONDS = 8000;
  let changes = 0;
  let diagramsDrawn;

  try {
    // Paper is light, for this theme and for DocFX's.
    for (const key of ["docbuild-theme", "theme"]) localStorage.setItem(key, "light");
  } catch {
    // A blank page has no storage.
  }
  // A dialog would wait for a reader.
  for (const name of ["alert", "confirm", "prompt", "print"]) window[name] = () => {};
  new MutationObserver(() => changes++).observe(document, { childList: true, subtree: true });

  function unfold() {
    for (const details of all("details")) {
      // Of several with one name, only one could be open.
      details.removeAttribute("name");
      details.open = true;
    }
    for (const part of all("[role=tabpanel], [data-pivot], div[range]")) {
      part.hidden = false;
      part.removeAttribute("aria-hidden");
      // The theme labels the parts that no picker stands for.
      part.classList.remove("db-picked");
    }
    for (const image of all("img[loading=lazy]")) image.loading = "eager";
  }

  // A video, or a frame from another site, can only be linked to.
  function linkToPlayers() {
    for (const player of all("iframe[src], video, audio")) {
      const url = player.src || player.querySelector("source")?.src;
      if (!url || (player.matches("iframe") && url.startsWith(location.origin))) continue;
      const name = url.startsWith(location.origin) ? url.split("/").pop() : url;
      player.replaceWith(Object.assign(document.createElement("a"), { href: url, text: name }));
    }
  }

  // The browser records where an anchor is only if the page itself links to it.
  function linkToEveryAnchor() {
    const links = Object.assign(document.createElement("div"), { hidden: true });
    for (const target of all("body [id]:not(svg *), a[name]")) {
      const href = `#${encodeURIComponent(target.id || target.name)}`;
      links.append(Object.assign(document.createElement("a"), { href }));
    }
    document.body.append(links);
  }

  // Mermaid is slow to start, and does not say when it has given up on a diagram.
  async function waitForDiagrams() {
    const script = document.querySelector("script[data-mermaid]");
    if (!script?.dataset.mermaid) return;
    const url = new URL(script.dataset.mermaid, new URL("..", script.src));
    const response = await fetch(url, { mode: "no-cors" }).catch(() => null);
    if (!response || response.status === 404) return;
    let remaining = undrawnDiagrams();
    for (let waited = 0; remaining && waited < DIAGRAM_PATIENCE_MILLISECONDS; waited += 50) {
      await pause(50);
      if (undrawnDiagrams() < remaining) waited = 0;
      remaining = undrawnDiagrams();
    }
  }

  window.docbuildPdf = {
    // Resolves to whether the page has loaded and has stopped changing.
    async isSettled() {
      if (document.readyState !== "complete") return pause(10).then(() => false);
      document.documentElement.classList.add("db-pdf");
      document.documentElement.classList.toggle("db-pdf-cover", location.search === "?cover");
      unfold();
      await (diagramsDrawn ??= waitForDiagrams());
      const changesBefore = changes;
      const hasOwnScripts = all("script").some(
        (script) => !THEME_SCRIPT.test(script.src) || "siteScript" in script.dataset,
      );
      if (hasOwnScripts) await pause(QUIET_MILLISECONDS);
      // Layout starts the downloads of fonts.
      document.body?.getBoundingClientRect();
      await document.fonts.ready;
      return changes === changesBefore && all("img").every((image) => image.complete);
    },

    // Makes the last changes, and gives what printer.py needs to know of the page.
    finish() {
      unfold();
      linkToPlayers();
      linkToEveryAnchor();
      return {
        undrawnDiagrams: undrawnDiagrams(),
        styleSheets: all("link[rel=stylesheet]").map((link) => link.href),
        language: document.documentElement.lang,
      };
    },
  };
})();
