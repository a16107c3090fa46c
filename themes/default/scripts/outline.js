// "On this page" follows the scroll, and lists only the headings that are shown.
import { all, one, targetOf } from "./page.js";

const outline = one(".db-outline");
const entries = all(".db-outline a").map((link) => ({ link, heading: targetOf(link) }));
let current;

function follow() {
  const topOf = ({ heading }) => heading.getBoundingClientRect().top;
  const shown = entries.filter(({ heading }) => heading?.offsetParent);
  const passed = shown.findLast((entry) => topOf(entry) < 140) ?? shown[0];
  // The last sections may be too short ever to reach the top.
  const isAtEnd = scrollY > 0 && innerHeight + scrollY > document.documentElement.scrollHeight - 4;
  const named = shown.find((entry) => entry.link.hash === location.hash && topOf(entry) > 0);
  const link = (isAtEnd ? (named ?? shown.at(-1)) : passed)?.link;
  if (link === current) return;
  current?.removeAttribute("aria-current");
  current = link;
  link?.setAttribute("aria-current", "true");
  if (link) outline.scrollTop = link.offsetTop - outline.clientHeight / 2;
}

function listShown() {
  for (const { link, heading } of entries) link.parentElement.hidden = Boolean(heading?.closest("[hidden]"));
  follow();
}

if (outline) {
  for (const name of ["scroll", "resize", "hashchange"]) addEventListener(name, follow);
  addEventListener("db-shown", listShown);
  outline.addEventListener(
    "click",
    ({ target }) => target.closest("a") && outline.popover && outline.hidePopover(),
  );
  listShown();
}
