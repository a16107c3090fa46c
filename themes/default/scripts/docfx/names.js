// Gives the theme's elements the classes and ids that they have in DocFX, where a script adds most of them too.
const isModern = document.body.classList.contains("db-for-modern");

const IN_BOTH = {
  ".db-navbar": "#navbar",
  ".db-navbar > ul": "navbar-nav",
  ".db-navbar > ul > li:has(> details)": "dropdown",
  ".db-navbar > ul > li > details > summary": "dropdown-toggle",
  ".db-navbar details > ul": "dropdown-menu",
  ".db-navbar [aria-current], .db-navbar li:has([aria-current])": "active",
  ".db-search-button": "form-control #search-query",
  ".db-entries": "toc #toc",
  ".db-outline": "affix",
  ".db-outline > div": "#affix",
  ".db-breadcrumbs": "#breadcrumb",
  ".db-breadcrumbs > ol": "breadcrumb",
  ".db-edit": "contribution",
  "article :is(.NOTE, .TIP)": "alert alert-info",
  "article .WARNING": "alert alert-warning",
  "article :is(.IMPORTANT, .CAUTION)": "alert alert-danger",
  "article table:not([class], .db-compat *)": "table table-bordered table-condensed",
  "pre > code": "hljs",
  // From the classes of Pygments to those of highlight.js.
  "pre :is(.k, .kd, .kn, .kp, .kr, .ow)": "hljs-keyword",
  "pre .kc": "hljs-literal",
  "pre .kt": "hljs-type",
  "pre .nb": "hljs-built_in",
  "pre :is(.c, .c1, .ch, .cm, .cs)": "hljs-comment",
  "pre :is(.cp, .nd)": "hljs-meta",
  "pre :is(.s, .s1, .s2, .sa, .sb, .sc, .sd, .se, .sh, .si, .sx)": "hljs-string",
  "pre .sr": "hljs-regexp",
  "pre .ss": "hljs-symbol",
  "pre :is(.m, .mb, .mf, .mh, .mi, .mo, .il)": "hljs-number",
  "pre :is(.nf, .fm)": "hljs-title function_",
  "pre :is(.nc, .nn)": "hljs-title class_",
  "pre .nt": "hljs-name",
  "pre .na": "hljs-attr",
  "pre .nv": "hljs-variable",
  "pre :is(.gh, .gu)": "hljs-section",
  "pre .gi": "hljs-addition",
  "pre .gd": "hljs-deletion",
};
const IN_DEFAULT = {
  ".db-navbar > ul": "nav level1",
  ".db-tools": "navbar-form",
  ".db-sidebar": "sidenav sidetoggle sidetoc",
  ".db-filter": "sidefilter toc-filter",
  ".db-filter input": "#toc_filter_input",
  ".db-outline": "sideaffix bs-docs-sidebar",
  ".db-outline ul": "nav level1 bs-docs-sidenav",
  ".db-edit a": "contribution-link",
  "#db-main": "article",
  "#db-main > article": "content wrap #_content",
  "article table.table-condensed": "table-striped",
};
const IN_MODERN = {
  ".db-navbar li": "nav-item",
  ".db-navbar :is(a, summary)": "nav-link",
  ".db-sidebar": "toc-offcanvas",
  ".db-filter": "filter",
  ".db-filter input": "form-control",
  ".db-outline .db-level-2 a": "link-body-emphasis",
  ".db-outline .db-level-3 a": "link-secondary",
  ".db-breadcrumbs li": "breadcrumb-item",
  ".db-edit a": "edit-link",
  ".db-neighbours": "next-article #nextArticle",
  "#db-main": "content",
  ".tabGroup > ul": "nav nav-tabs",
  ".tabGroup [role=tab]": "nav-link",
};

function giveName(element, name) {
  if (!name.startsWith("#")) return element.classList.add(name);
  // A heading may have that id already.
  if (!element.id && !document.getElementById(name.slice(1))) element.id = name.slice(1);
}

function nameAll(namesBySelector) {
  for (const [selector, names] of Object.entries(namesBySelector)) {
    for (const element of document.querySelectorAll(selector)) {
      for (const name of names.split(" ")) giveName(element, name);
    }
  }
}

function nameEntries(list, level) {
  if (!isModern) list.classList.add("nav", `level${level}`);
  for (const entry of list.children) {
    const link = entry.querySelector(":scope > a");
    const isActive = Boolean(entry.querySelector("[aria-current]"));
    entry.classList.toggle("active", isActive);
    link?.classList.add(isModern ? "nav-link" : "sidebar-item");
    link?.classList.toggle("active", link.hasAttribute("aria-current"));
    const below = entry.querySelector(":scope > details > ul");
    if (below) nameEntries(below, level + 1);
  }
}

// Calls `update` now, and whenever the theme's script changes the element in this way.
function keepUp(selector, changes, update) {
  const element = document.querySelector(selector);
  if (!element) return;
  new MutationObserver(() => update(element)).observe(element, { subtree: true, ...changes });
  update(element);
}

// The outline's id opens it on a phone, so `#affix` goes on an element within it.
const outline = document.querySelector(".db-outline");
if (outline) {
  const inner = document.createElement("div");
  inner.append(...outline.childNodes);
  outline.append(inner);
}

nameAll(IN_BOTH);
nameAll(isModern ? IN_MODERN : IN_DEFAULT);
keepUp(".db-entries", { childList: true }, (entries) => nameEntries(entries.firstElementChild, 1));
keepUp(".db-outline", { attributeFilter: ["aria-current"] }, (nav) => {
  for (const link of nav.querySelectorAll("li > a")) {
    link.parentElement.classList.toggle("active", link.hasAttribute("aria-current"));
  }
});
