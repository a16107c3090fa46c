// Keeps a previewed page up to date, and shows its findings. The server adds it to every page.
(() => {
  const pagePath = location.pathname;
  const known = { [pagePath]: document.currentScript.dataset.version };
  const SCROLL_KEY = "docbuild-preview-scroll";
  const PANEL_KEY = `docbuild-preview-panel ${pagePath}`;
  const MOST_WARNINGS_UNASKED = 5;
  let isLeaving = false;
  let panel;

  function ownFiles() {
    const named = [...document.querySelectorAll("link[rel=stylesheet], script[src], img[src]")];
    const loaded = performance
      .getEntriesByType("resource")
      .filter((each) => /^(css|link|script)$/.test(each.initiatorType));
    const addresses = [...named.map((each) => each.href || each.src), ...loaded.map((each) => each.name)];
    const urls = addresses.filter((address) => URL.canParse(address)).map((address) => new URL(address));
    const own = urls.filter(
      (url) => url.origin === location.origin && !/\/(__docbuild|pagefind)\//.test(url.pathname),
    );
    return [...new Set([pagePath, ...own.map((url) => url.pathname)])];
  }

  function reload() {
    isLeaving = true;
    const open = [...document.querySelectorAll("article details")].map((each) => each.open);
    sessionStorage.setItem(SCROLL_KEY, JSON.stringify({ pagePath, x: scrollX, y: scrollY, open }));
    history.scrollRestoration = "manual";
    location.reload();
  }

  function restore() {
    const kept = JSON.parse(sessionStorage.getItem(SCROLL_KEY));
    sessionStorage.removeItem(SCROLL_KEY);
    if (kept?.pagePath !== pagePath) return;
    const details = document.querySelectorAll("article details");
    if (details.length === kept.open.length) details.forEach((each, index) => (each.open = kept.open[index]));
    const scroll = () => scrollTo({ left: kept.x, top: kept.y, behavior: "instant" });
    scroll();
    // Images move the text as they arrive, and the browser goes to a fragment late.
    addEventListener("load", () => requestAnimationFrame(() => (scroll(), (history.scrollRestoration = "auto"))));
  }

  // The old sheet stays until the new one has loaded, so that the page never shows unstyled.
  function swapStyles() {
    for (const link of document.querySelectorAll("link[rel=stylesheet]:not([data-outdated])")) {
      const url = new URL(link.href);
      if (url.origin !== location.origin) continue;
      url.searchParams.set("preview", Date.now());
      const next = Object.assign(link.cloneNode(), { href: url });
      next.onload = next.onerror = () => link.remove();
      link.dataset.outdated = "";
      link.after(next);
    }
  }

  function element(name, properties, ...children) {
    const made = Object.assign(document.createElement(name), properties);
    made.append(...children);
    return made;
  }

  function showFindings(findings) {
    const hasError = findings.some((each) => each.severity === "error");
    const messages = findings.map((each) => each.text.split("\n")[0]);
    const last = JSON.parse(sessionStorage.getItem(PANEL_KEY));
    // It opens for what an edit has brought, but does not cover a page with many warnings of long standing.
    const open = last
      ? last.open || messages.some((message) => !last.messages.includes(message))
      : hasError || findings.length <= MOST_WARNINGS_UNASKED;
    const remember = (open) => sessionStorage.setItem(PANEL_KEY, JSON.stringify({ messages, open }));
    remember(open);
    panel?.remove();
    if (!findings.length) return;
    const count = (severity) => {
      const number = findings.filter((each) => each.severity === severity).length;
      return number ? [`${number} ${severity}${number === 1 ? "" : "s"}`] : [];
    };
    const summary = element("summary", {}, [...count("error"), ...count("warning")].join(", "));
    const list = element(
      "div",
      { tabIndex: 0 },
      ...findings.map(({ severity, text }) => {
        const [message, ...excerpt] = text.trimEnd().split("\n");
        return element(
          "section",
          { className: severity },
          element("p", {}, message),
          element("pre", {}, excerpt.join("\n")),
        );
      }),
    );
    const details = element("details", { className: hasError ? "error" : "warning", open }, summary, list);
    details.ontoggle = () => remember(details.open);
    panel = element("docbuild-findings", { role: "status", lang: "en", dir: "ltr" });
    panel
      .attachShadow({ mode: "open" })
      .append(element("link", { rel: "stylesheet", href: "/__docbuild/client.css" }), details);
    document.body.append(panel);
  }

  function hear({ versions, findings }) {
    const changed = Object.keys(versions).filter((path) => path in known && known[path] !== versions[path]);
    Object.assign(known, versions);
    if (changed.some((path) => !path.endsWith(".css"))) return reload();
    if (changed.length) swapStyles();
    showFindings(findings);
    document.documentElement.dataset.preview = "connected";
  }

  // A socket, unlike a stream of events, does not count against the browser's six connections to a host.
  function connect(delay) {
    const socket = new WebSocket(`${location.origin.replace("http", "ws")}/__docbuild/live`);
    socket.onopen = () => ((delay = 100), socket.send(JSON.stringify(ownFiles())));
    socket.onmessage = (event) => isLeaving || hear(JSON.parse(event.data));
    socket.onclose = () => {
      document.documentElement.dataset.preview = "disconnected";
      setTimeout(connect, delay, Math.min(delay * 2, 1000));
    };
  }

  restore();
  connect(100);
})();
