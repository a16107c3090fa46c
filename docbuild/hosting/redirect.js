// Sends the reader of a moved page on with their query and fragment, which the page's own refresh would drop.
(() => {
  const target = new URL(document.links[0].href);
  if (!["http:", "https:", "file:"].includes(target.protocol)) return;
  const own = new URLSearchParams(target.search);
  const isNew = (pair) => pair && !own.has([...new URLSearchParams(pair).keys()][0]);
  const added = location.search.slice(1).split("&").filter(isNew);
  if (added.length) target.search = [target.search.slice(1), ...added].filter(Boolean).join("&");
  target.hash ||= location.hash;
  location.replace(target);
})();
