// The `iconLinks` of a site's public/main.js. The build leaves this module out for a site without that file.
import { icon, make, one } from "./page.js";

// By the start of a Bootstrap Icons name. A link with any other shows its title.
const DRAWINGS = {
  github:
    "M8 17.5v-2.5q0-1.2.7-1.8Q4 12.7 4 8.5q0-1.5 1-2.7-.4-1.4.1-2.8 1.4 0 2.7 1a9 9 0 0 1 4.4 0q1.3-1 2.7-1 .5 1.4.1 2.8 1 1.2 1 2.7 0 4.2-4.7 4.7.7.6.7 1.8v2.5M8 15.5q-3 1-4.5-1.7",
  "twitter|x$": "M4 4h3l9 12h-3zM15.5 4l-4.3 5M4.5 16l4.3-5",
  "youtube|play": "M5.5 4.5h9a3 3 0 0 1 3 3v5a3 3 0 0 1-3 3h-9a3 3 0 0 1-3-3v-5a3 3 0 0 1 3-3zM8.5 7.5v5l4-2.5z",
  "discord|chat|slack":
    "M5 4h10a2 2 0 0 1 2 2v6a2 2 0 0 1-2 2H9l-4 3v-3a2 2 0 0 1-2-2V6a2 2 0 0 1 2-2zM7.5 8.5v1M12.5 8.5v1",
  "envelope|mail": "M3 5h14v10H3zM3 6l7 5 7-5",
  rss: "M4 4a12 12 0 0 1 12 12M4 9.5A6.5 6.5 0 0 1 10.5 16M4.5 15.5h.1",
  "box|nuget": "m10 2.5 6.5 3.5v8L10 17.5 3.5 14V6zM3.5 6 10 9.5 16.5 6M10 9.5v8",
  heart: "M10 16.5C1 11 2.5 4 7 4q2 0 3 2 1-2 3-2c4.5 0 6 7-3 12.5z",
};

// As in DocFX, the link holds `<i class="bi bi-NAME">`, which a site's styles and scripts may look for.
function addIconLink(parent, { icon: name = "", href, title = name }) {
  const holder = make("i", { class: `bi bi-${name}` });
  const link = make("a", { class: "db-tool db-icon-link", href, title, "aria-label": title }, holder);
  parent.append(link);
  const isDrawnBySite = holder.offsetWidth > 0;
  if (isDrawnBySite) return;
  const drawing = Object.entries(DRAWINGS).find(([names]) => new RegExp(`^(?:${names})`).test(name))?.[1];
  holder.append(drawing ? icon(drawing) : title);
  link.classList.toggle("db-as-text", !drawing);
}

export function addIconLinks(iconLinks) {
  const links = make("span", { class: "db-icon-links icons" });
  one(".db-scheme")?.before(links);
  for (const link of iconLinks) addIconLink(links, link);
}
