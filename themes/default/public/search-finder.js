// Answers a query: as it was typed if that finds a page, and else by ever looser readings of it.
import { openIndex } from "./search-index.js";
import { parseQuery, UNSPACED, wordsOnly } from "./search-query.js";
import { rank, weigh } from "./search-ranking.js";
import { describe } from "./search-sections.js";

// This many pages are downloaded at a time, and put in order again by their titles and headings.
const BATCH_SIZE = 8;
const MAX_BATCHES_AT_A_TIME = 4;
const CORRECTABLE_WORD = /[\p{L}\p{M}]{4,}/gu;

// Gives a query with the hits of its terms, and the pages that may answer it in their first order.
async function lookUp(index, text, part) {
  const { terms: allTerms, phrases } = parseQuery(text);
  const telling = allTerms.filter((term) => !index.stopWords.includes(term.text) || term.hasDot);
  const withHits = async (term) => ({ ...term, hits: await index.hitsOfTerm(term) });
  const terms = weigh(await Promise.all((telling.length ? telling : allTerms).map(withHits)), index.pages);
  const scope = part ? await index.pagesWith({ part }) : null;
  return { text, words: wordsOnly(text), terms, phrases, ...rank(terms, scope) };
}

// `next(count)` gives that many more pages at most, and `left` is how many remain.
async function resultsOf(query) {
  const waiting = [...query.pages];
  const ready = [];
  async function fill(count) {
    for (let batch = 0; batch < MAX_BATCHES_AT_A_TIME && waiting.length && ready.length < count; batch++) {
      const pages = await Promise.all(waiting.splice(0, BATCH_SIZE).map((page) => describe(page, query)));
      ready.push(...pages.filter(Boolean).sort((a, b) => b.score - a.score));
    }
    if (!ready.length) waiting.length = 0;
  }
  await fill(1);
  return {
    isPartial: query.isPartial,
    async next(count) {
      await fill(count);
      return ready.splice(0, count);
    },
    get left() {
      return ready.length + waiting.length;
    },
  };
}

// Replaces each word that is on no page by the likeliest of the site's own words.
async function corrected(index, query) {
  const knownHits = query.terms.map(({ hits }) => hits).filter((hits) => hits.size);
  const fitsTheRest = (hits) => [...hits.keys()].some((id) => knownHits.every((others) => others.has(id)));
  const unknown = query.terms.filter(({ kind, hits, phrase }) => kind === "word" && !hits.size && !phrase);
  let { text } = query;
  for (const word of unknown.flatMap((term) => term.text.match(CORRECTABLE_WORD) ?? [])) {
    if ((await index.wordHits(word)).size) continue;
    const corrections = await (await index.spelling()).corrections(word);
    const hits = await Promise.all(corrections.map(index.wordHits));
    const correction = corrections[Math.max(hits.findIndex(fitsTheRest), 0)];
    if (correction) text = text.replace(new RegExp(`(?<!\\p{L})${word}(?!\\p{L})`, "u"), correction);
  }
  return text;
}

// Splits a sentence in a script without spaces into its words. A single letter would match almost any page.
function withSpaces(text, language) {
  if (!Intl.Segmenter) return text;
  const segmenter = new Intl.Segmenter(/^[a-z]{2}(-|$)/.exec(language)?.[0].slice(0, 2), { granularity: "word" });
  return text.replace(UNSPACED, (run) => {
    const words = [...segmenter.segment(run)].map(({ segment }) => segment).filter((word) => word.length > 1);
    return words.length ? ` ${words.join(" ")} ` : run;
  });
}

// Gives what docbuild/generators/search_index.py says of each language. A site's own index has no manifest.
async function readManifest(folder) {
  const response = await fetch(new URL("docbuild.json", folder), { cache: "no-cache" });
  return response.ok ? response.json().catch(() => ({})) : {};
}

// A page whose language has no index searches the largest one.
function languageOfPage(manifest) {
  const own = document.documentElement.lang.toLowerCase();
  const bySize = Object.keys(manifest).sort((a, b) => manifest[b].pages - manifest[a].pages);
  return [own, own.split("-")[0], ...bySize].find((language) => bySize.includes(language)) ?? own;
}

// Gives the function that searches. Its `parts` are the parts of the site that a search can keep to.
// Its results have `isPartial` if no page has all the words, and `corrected` if the query had a typo.
export async function finder(folder) {
  const manifest = await readManifest(folder);
  const language = languageOfPage(manifest);
  const ownIndex = await openIndex(folder, language, manifest[language]);
  const otherIndexes = new Map();

  // Yields the readings of a query, the most faithful first.
  async function* readings(text, part) {
    const asTyped = await lookUp(ownIndex, text, part);
    yield asTyped;
    // `.Member` is found without its dot too.
    if (asTyped.terms.some(({ hasDot }) => hasDot)) yield lookUp(ownIndex, text.replace(/(^|\s)\./g, "$1"), part);
    const correctedText = await corrected(ownIndex, asTyped);
    const correction = correctedText === text ? {} : { corrected: correctedText };
    const best = correction.corrected ? await lookUp(ownIndex, correctedText, part) : asTyped;
    if (correction.corrected) yield { ...best, ...correction };
    for (const other of asTyped.terms.length ? (ownIndex.mixedWith ?? []) : []) {
      if (!otherIndexes.has(other)) otherIndexes.set(other, await openIndex(folder, other, manifest[other]));
      yield lookUp(otherIndexes.get(other), text, part);
    }
    const spaced = best.phrases.length ? best.text : withSpaces(best.text, language);
    const loosest = spaced === best.text ? best : await lookUp(ownIndex, spaced, part);
    yield { ...loosest, ...correction, isPartial: true, isLast: true };
  }

  async function find(text, isOutdated, part) {
    for await (const query of readings(text, part)) {
      if (isOutdated()) break;
      if (query.isPartial && !query.isLast) continue;
      const results = await resultsOf(query);
      if (results.left) return Object.assign(results, { corrected: query.corrected });
    }
    return resultsOf({ pages: [] });
  }

  return Object.assign(find, { parts: ownIndex.parts });
}
