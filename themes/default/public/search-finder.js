// Asks Pagefind for pages, and finds the best sections of each.
// docbuild/generators/search_index.py has put gaps between the parts of names, and between Chinese and Japanese characters.
const GAP = /\u2063 ?/g;
const UNSPACED =
  /([\u3005-\u3007\u3041-\u3096\u30a1-\u30fa\u30fc\u3400-\u9fff\uf900-\ufaff\uff66-\uff9d\u{20000}-\u{3ffff}]+)/u;
const JOINTS = /[.()[\]{}/\\=:,;|<>"—–、。]/;
// Of Pagefind's first pages, this many are put in order again by their best section.
const PAGES_RANKED = 14;
const SECTIONS_OF_A_PAGE = 3;
const EXCERPT_LENGTH = 170;

// Without case or accents, and still as long as it was.
const fold = (text) =>
  text.replace(/[\u00c0-\u06ff\u1e00-\u1fff]/g, (letter) => letter.normalize("NFD")[0]).toLowerCase();

function termsOf(query, keepsDots) {
  return query
    .split(/\s+/)
    .flatMap((word) => {
      const [first, second, ...rest] = word.split(JOINTS);
      return keepsDots && /^\.\w/.test(word) ? [`.${second}`, ...rest] : [first, second ?? "", ...rest];
    })
    .flatMap((part) => part.split(UNSPACED))
    .map((term) => term.replace(/[^\p{L}\p{N}\p{M}.#+_]/gu, ""))
    .filter((term) => /[\p{L}\p{N}]/u.test(term));
}

// As in Pagefind, `getprocess` finds "Get-Process".
function patternOf(term) {
  const signs = [...fold(term).matchAll(/[\p{L}\p{N}.#+]/gu)].map(([sign]) => sign.replace(/[.+]/, "\\$&"));
  return new RegExp(signs.join("[\\p{M}\\p{Pd}_'’]*"), "gu");
}

// Where each pattern starts a word, or a part of a name in camel case.
function hitsIn(text, patterns) {
  const folded = fold(text);
  const isInside = (index) => /^(\p{Ll}\p{Ll}|\p{Lu}\p{Ll})/u.test(text.slice(Math.max(index - 1, 0), index + 1));
  return patterns.map((pattern) =>
    [...folded.matchAll(pattern)]
      .filter(({ index }) => !isInside(index))
      .map((hit) => [hit.index, hit.index + hit[0].length]),
  );
}

function pieces(text, patterns) {
  const result = [];
  let position = 0;
  for (const [start, end] of hitsIn(text, patterns)
    .flat()
    .sort((a, b) => a[0] - b[0])) {
    if (start < position) continue;
    result.push(text.slice(position, start), text.slice(start, end));
    position = end;
  }
  return [...result, text.slice(position)];
}

function excerptOf(text, place) {
  const before = Math.max(place - 40, 0);
  const start = before && before + text.slice(before, place).indexOf(" ") + 1;
  return `${start ? "… " : ""}${text.slice(start, start + EXCERPT_LENGTH)}${start + EXCERPT_LENGTH < text.length ? " …" : ""}`;
}

// Null if the page lacks a term: where nothing starts with a term, Pagefind tries a shorter one.
function describe({ raw_url: address, content, anchors, meta }, query, patterns) {
  const words = content.split(/\s+/);
  const title = (meta.title ?? "").replace(GAP, "");
  const headings = anchors.filter(({ element, text }) => /^h[2-6]$/.test(element) && text?.trim());
  const starts = [{ text: title, location: 0 }, ...headings];
  const phrase = fold(query);
  const lacking = new Set(patterns.keys());
  const sections = starts.flatMap(({ id, text, location }, number) => {
    const heading = text.replace(GAP, "").trim();
    const whole = words
      .slice(location, starts[number + 1]?.location)
      .join(" ")
      .replace(GAP, "");
    const body = whole.startsWith(heading) ? whole.slice(heading.length).replace(/^\.?\s*/, "") : whole;
    const [inHeading, inBody] = [heading, body].map((part) => hitsIn(part, patterns));
    let score = 0;
    patterns.forEach((_, term) => {
      const weight = inHeading[term].length
        ? 3
        : inBody[term].length
          ? 1 + Math.min(inBody[term].length, 5) / 10
          : 0;
      if (weight) lacking.delete(term);
      score += weight / patterns.length;
    });
    if (!score) return [];
    // The query as it was typed counts most, and more if nothing is joined to its end.
    const literal = fold(body).indexOf(phrase);
    const name = fold(heading).replace(/\s*[(<].*/, "");
    const isWhole = literal >= 0 && !/^\.?[\p{L}\p{N}]/u.test(body.slice(literal + phrase.length));
    if (name === phrase || phrase.endsWith(`.${name}`)) score += id ? 3 : 4;
    if (fold(heading).includes(phrase) || literal >= 0) score += patterns.length > 1 ? 2 + isWhole : isWhole / 2;
    const place = literal >= 0 && patterns.length > 1 ? literal : (inBody.flat()[0]?.[0] ?? 0);
    const excerpt = excerptOf(body, inHeading.every((hits) => hits.length) ? 0 : place);
    return { id, score, heading: pieces(heading, patterns), excerpt: pieces(excerpt, patterns) };
  });
  if (lacking.size) return null;
  const best = sections.sort((a, b) => b.score - a.score).filter(({ score }) => score > sections[0].score / 4);
  const score = best[0].score + 2 * hitsIn(title, patterns).every((hits) => hits.length);
  return { path: address.slice(1), title, score, sections: best.slice(0, SECTIONS_OF_A_PAGE) };
}

export async function finder(folder) {
  const pagefind = await import(new URL("pagefind.js", folder));
  await pagefind.init();

  // A phrase has to be a search of its own, so the pages are those that every search gives.
  async function candidates(terms) {
    const phrases = terms.filter((term) => UNSPACED.test(term)).map((term) => `"${[...term].join(" ")}"`);
    const queries = [terms.filter((term) => !UNSPACED.test(term)).join(" "), ...phrases].filter(Boolean);
    const [first = [], ...others] = await Promise.all(
      queries.map(async (query) => (await pagefind.search(query)).results),
    );
    const sets = others.map((results) => new Set(results.map(({ id }) => id)));
    return first.filter(({ id }) => sets.every((ids) => ids.has(id)));
  }

  // `next(count)` gives that many more pages at most, and `left` is how many remain.
  async function results(query, terms, isOutdated) {
    const found = await candidates(terms);
    const waiting = isOutdated() ? [] : found;
    const patterns = terms.map(patternOf);
    const ready = [];
    async function load(count) {
      const pages = await Promise.all(
        waiting.splice(0, count).map(async (result) => describe(await result.data(), query, patterns)),
      );
      if (!pages.some(Boolean)) waiting.length = 0;
      ready.push(...pages.filter(Boolean).sort((a, b) => Math.floor(b.score) - Math.floor(a.score)));
    }
    await load(PAGES_RANKED);
    return {
      async next(count) {
        if (ready.length < count) await load(count);
        return ready.splice(0, count);
      },
      get left() {
        return ready.length + waiting.length;
      },
    };
  }

  // `.net` is looked for with its dot, and `.Member` is found without it too.
  return async (query, isOutdated) => {
    const found = await results(query, termsOf(query, true), isOutdated);
    return found.left || !/(^|\s)\./.test(query) ? found : results(query, termsOf(query, false), isOutdated);
  };
}
