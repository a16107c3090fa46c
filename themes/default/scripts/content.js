// Permalinks, copy buttons, and focus for whatever scrolls.
import { all, icon, make, settings } from "./page.js";

for (const heading of all("article :is(h2, h3, h4, h5, h6)[id]")) {
  const href = `#${encodeURIComponent(heading.id)}`;
  heading.append(make("a", { class: "db-permalink", href, "aria-label": settings.permalink }));
}

const COPY =
  "M8.5 7h6A1.5 1.5 0 0 1 16 8.5v6a1.5 1.5 0 0 1-1.5 1.5h-6A1.5 1.5 0 0 1 7 14.5v-6A1.5 1.5 0 0 1 8.5 7zM4 12V6a2 2 0 0 1 2-2h6";
const DONE = "m4.5 10.5 4 4 7-8.5";
const announcer = make("p", { class: "visually-hidden", "aria-live": "polite" });
document.body.append(announcer);

async function copy(block) {
  try {
    await navigator.clipboard.writeText(block.textContent.replace(/\n$/, ""));
    return true;
  } catch {
    // Only a secure origin has a clipboard.
    getSelection().selectAllChildren(block);
    return document.execCommand("copy");
  }
}

for (const block of all("article pre:has(> code)")) {
  const button = make(
    "button",
    { class: "db-tool", type: "button", "aria-label": settings.copy, title: settings.copy },
    icon(COPY),
  );
  const frame = make("div", { class: "db-code" });
  const show = (drawing, words) => {
    button.replaceChildren(icon(drawing));
    button.dataset.said = announcer.textContent = words;
  };
  button.addEventListener("click", async () => {
    if (!(await copy(block))) return;
    show(DONE, settings.copied);
    setTimeout(show, 1600, COPY, "");
  });
  block.replaceWith(frame);
  frame.append(block, button);
}

const scrollers = new ResizeObserver((changes) => {
  for (const { target } of changes) {
    if (target.scrollWidth > target.clientWidth) target.tabIndex = 0;
    else target.removeAttribute("tabindex");
  }
});
for (const element of all("article :is(pre, table, .math)")) scrollers.observe(element);

if ("newTabs" in settings) {
  for (const link of all("article a[href]:not([target])")) {
    if (/^https?:$/.test(link.protocol) && link.host !== location.host)
      Object.assign(link, { target: "_blank", rel: "noopener" });
  }
}

// Paper cannot be clicked.
addEventListener("beforeprint", () => {
  const closed = all("article details:not([open])");
  closed.forEach((details) => (details.open = true));
  addEventListener("afterprint", () => closed.forEach((details) => (details.open = false)), { once: true });
});
