// Filters an overview by a feature's name, a platform and a status.

// An option's value is the name of a `data-` attribute and the value to look for, such as `support=no`.
function condition(select) {
  const [attribute, ...value] = select.value.split("=");
  return { attribute, value: value.join("=") };
}

function hasStatus(row, shownCells, status) {
  if (!status.attribute) return true;
  const candidates = status.attribute === "support" ? shownCells : [...row.cells[0].querySelectorAll("*")];
  return candidates.some((element) => element.dataset[status.attribute] === status.value);
}

function setUp(overview) {
  const controls = overview.querySelector(".db-compat-filter");
  const table = overview.querySelector("table");
  const headings = [...table.tHead.rows[0].cells].slice(1);
  const rows = [...table.querySelectorAll("tr[data-feature]")];
  const count = controls.querySelector("output");
  const fullSize = table.dataset.size;

  function filter() {
    const name = controls.querySelector("[name=name]").value.trim().toLowerCase();
    const platform = condition(controls.querySelector("[name=platform]"));
    const status = condition(controls.querySelector("[name=status]"));
    for (const heading of headings) {
      heading.hidden = Boolean(platform.attribute) && heading.dataset[platform.attribute] !== platform.value;
    }
    const columnCount = headings.filter((heading) => !heading.hidden).length;
    table.dataset.size = columnCount <= 5 ? "few" : fullSize;

    for (const row of rows) {
      const cells = [...row.cells].slice(1);
      cells.forEach((cell, column) => (cell.hidden = headings[column].hidden));
      const shownCells = cells.filter((cell) => !cell.hidden);
      const words = `${row.dataset.feature} ${row.cells[0].firstElementChild.textContent}`.toLowerCase();
      row.hidden = !words.includes(name) || !hasStatus(row, shownCells, status);
    }
    const rowCount = rows.filter((row) => !row.hidden).length;
    overview.classList.toggle("db-compat-filtered", rowCount < rows.length);
    count.value = count.dataset.text.replace("{0}", rowCount).replace("{1}", rows.length);
  }

  controls.hidden = false;
  controls.addEventListener("input", filter);
  // The browser puts the controls' values back when a reader returns to the page.
  addEventListener("pageshow", filter);
}

document.querySelectorAll(".db-compat-overview").forEach(setUp);
