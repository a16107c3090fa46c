// Blocks the page, so that its first paint has the right colours.
const { dataset } = document.documentElement;
const system = matchMedia("(prefers-color-scheme: dark)");
const KEY = "docbuild-theme";
let choice;

function apply() {
  try {
    choice = localStorage.getItem(KEY) ?? choice;
  } catch {
    // The choice then lasts for this page.
  }
  const wanted = dataset.fixedTheme ?? choice ?? dataset.defaultTheme ?? "auto";
  const isDark = wanted === "dark" || (wanted !== "light" && system.matches);
  // Styles written for DocFX look for the second.
  dataset.theme = dataset.bsTheme = isDark ? "dark" : "light";
  for (const select of document.querySelectorAll(".db-scheme select")) select.value = wanted;
}

addEventListener("change", ({ target }) => {
  if (!target.matches?.(".db-scheme select")) return;
  choice = target.value;
  try {
    localStorage.setItem(KEY, choice);
  } catch {
    // As above.
  }
  apply();
});
for (const name of ["DOMContentLoaded", "pageshow", "storage", "db-scheme"]) addEventListener(name, apply);
system.addEventListener("change", apply);
apply();
