// The build joins these modules into public/docbuild-docfx.js, for a site whose styles are written for DocFX.
// It runs before the first paint, and before public/docbuild.js.
import "./names.js";
import "./schemes.js";

// A logo may make the bar higher than the sidebar and the anchors expect.
const header = document.querySelector(".db-top");
if (header) {
  const { style } = document.documentElement;
  new ResizeObserver(() => style.setProperty("--db-header-height", `${header.offsetHeight}px`)).observe(header);
}
