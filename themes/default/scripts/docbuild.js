// The build joins these modules into public/docbuild.js.
import "./tabs.js";
import "./sidebar.js";
import "./navbar.js";
import "./outline.js";
import "./content.js";
import "./diagrams.js";
import "./scheme-images.js";
import "./search-dialog.js";
import "./zones.js";
import "./site.js";
