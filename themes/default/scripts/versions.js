// The version picker, and the banner on an old version. `docbuild publish` keeps versions.json beside the versions.
(async () => {
  const picker = document.querySelector(".db-versions");
  if (!picker) return;
  // From the script's address, because the 404 page is shown at any depth.
  const root = new URL("../../", document.currentScript.src);
  const { version, page, old, go } = picker.dataset;

  const element = (tag, ...children) => {
    const made = document.createElement(tag);
    made.append(...children);
    return made;
  };

  // It leads to this page in that version. Whether the page is there is asked only once the reader shows interest.
  function linkTo(entry, ...content) {
    const folder = ["latest", "stable"].find((alias) => entry.aliases.includes(alias)) ?? entry.version;
    const inVersion = (address) => new URL(`${encodeURIComponent(folder)}/${address}`, root).href;
    const link = element("a", ...content);
    const isLost = /^404(\.html)?$/.test(page);
    const aim = () => (link.href = inVersion(page) + location.search + location.hash);
    let asking;
    const ask = () =>
      (asking ??= isLost
        ? Promise.resolve(false)
        : fetch(inVersion(page), { method: "HEAD" }).then(
            (answer) => answer.ok,
            () => false,
          )).then((isThere) => {
        if (isThere) aim();
        else link.href = inVersion(entry.home ?? "");
      });
    if (isLost) ask();
    else aim();
    link.addEventListener("pointerenter", ask);
    link.addEventListener("focus", ask);
    link.addEventListener("click", (event) => {
      if (event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
      event.preventDefault();
      ask().then(() => location.assign(link.href));
    });
    return link;
  }

  picker.addEventListener("keydown", (event) => {
    if (event.key !== "Escape" || !picker.open) return;
    picker.open = false;
    picker.firstElementChild.focus();
  });
  for (const kind of ["click", "focusin"]) {
    document.addEventListener(kind, (event) => {
      if (!picker.contains(event.target)) picker.open = false;
    });
  }

  // With no list, the picker keeps its link to the latest version.
  const list = await fetch(new URL("versions.json", root), { cache: "no-cache" })
    .then((answer) => answer.json())
    .catch(() => null);
  if (list?.format !== 1) return;

  const items = list.versions.map((entry) => {
    const aliases = entry.aliases.length ? [" ", element("small", entry.aliases.join(", "))] : [];
    const link = linkTo(entry, element("bdi", entry.version), ...aliases);
    if (entry.version === version) link.setAttribute("aria-current", "true");
    return element("li", link);
  });
  picker.querySelector("ul").replaceChildren(...items);

  // The newest come first, so what is before the latest is a preview and not old.
  const [here, latest] = [version, list.latest].map((name) =>
    list.versions.findIndex((each) => each.version === name),
  );
  if (latest >= 0 && here > latest) {
    const words = element("p", old.replace("{version}", version), " ", linkTo(list.versions[latest], go));
    const banner = element("div", words);
    banner.className = "WARNING db-old-version";
    document.getElementById("db-notices")?.append(banner);
  }
})();
