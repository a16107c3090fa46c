// Looks up single terms in Pagefind's index of one language.
//
// Pagefind can only find the pages that have every word of a query. Asking it for each term by itself lets
// search-ranking.js find phrases and partial matches too. The answer for a term is its "hits": a map from a
// page's id to { result, score, locations, inTitle, inHeading, inMetadata, isExact }. A score is at most 1.
import { fold, lettersOf } from "./search-query.js";

// A longer word counts for little, and the title is weighed by search-ranking.js.
const RANKING = { termSimilarity: 5, metaWeights: { title: 0, description: 0, keywords: 0, headings: 0 } };
const MIN_LENGTH_TO_COMPLETE = 4;
const MAX_REMEMBERED_WORDS = 50;
// Pagefind indexes `Get-ChildItem` as "getchilditem", "get", "child" and "item".
const UNINDEXED_CHARACTERS = /[^\p{L}\p{N}\p{M}_#+]/gu;
const PART_BOUNDARY = /[-_&#+]|(?<=\p{Ll})(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})|(?<=\d)(?=\D)|(?<=\D)(?=\d)/u;

let openIndexes = 0;

async function startPagefind(folder, language) {
  // One copy of the module can hold the stemmer of only one language.
  const pagefind = await import(new URL(openIndexes++ ? `pagefind.js?${openIndexes}` : "pagefind.js", folder));
  // Pagefind has no way to be told a language but the page's own attribute, which it reads at once.
  const page = document.documentElement;
  const pageLanguage = page.lang;
  page.lang = language;
  const instance = pagefind.createInstance({ ranking: RANKING });
  page.lang = pageLanguage;
  // A failure to load shows only in a search.
  await instance.search("");
  return instance;
}

// Keeps the locations in `after` that come at most `distance` words after one in `before`.
export function following(before, after, distance) {
  const earlier = new Set(before);
  return after.filter((location) => {
    // The parts of a compound word share their location.
    for (let step = 0; step <= distance; step++) if (earlier.has(location - step)) return true;
    return false;
  });
}

function union(alternatives) {
  const all = new Map();
  for (const [id, hit] of alternatives.flatMap((hits) => [...hits])) {
    const other = all.get(id);
    const better = other?.score > hit.score ? other : hit;
    all.set(id, { ...better, locations: [...hit.locations, ...(other?.locations ?? [])] });
  }
  return all;
}

// Gives the hits of the pages on which the words come one after another.
function sequence([first, ...rest]) {
  const all = new Map();
  for (const [id, hit] of first) {
    const hits = [hit, ...rest.map((others) => others.get(id))];
    if (!hits.every(Boolean)) continue;
    const chain = [hit.locations];
    for (const next of hits.slice(1)) chain.push(following(chain.at(-1), next.locations, 1));
    const ends = chain.at(-1);
    const allAre = (place) => hits.every((part) => part[place]);
    const places = { inTitle: allAre("inTitle"), inHeading: allAre("inHeading"), inMetadata: allAre("inMetadata") };
    if (!ends.length && !places.inMetadata) continue;
    // Going back from the ends drops the starts that led nowhere.
    for (let index = chain.length - 2; index >= 0; index--) {
      const later = new Set(chain[index + 1]);
      chain[index] = chain[index].filter((location) => later.has(location) || later.has(location + 1));
    }
    all.set(id, { ...hit, score: ends.length / (ends.length + 2), locations: chain.flat(), ...places });
  }
  return all;
}

// `details` is the language's entry in the manifest that docbuild/generators/search_index.py writes.
export async function openIndex(folder, language, details) {
  const pagefind = await startPagefind(folder, language);
  const ask = async (...request) => (await pagefind.search(...request)).results;
  const rememberedWords = new Map();
  let vocabulary;

  async function spelling() {
    const module = await import("./search-spelling.js");
    return (vocabulary ??= module.vocabulary(folder, language, details.wordFiles ?? 0));
  }

  function hitsOf(results, exactIds) {
    const best = results.reduce((most, { score }) => Math.max(most, score), 1e-6);
    return new Map(
      results.map((result) => {
        const fields = result.matchedMetaFields ?? [];
        const hit = {
          result,
          score: result.score / best,
          locations: result.words,
          inTitle: fields.includes("title"),
          inHeading: fields.includes("headings"),
          inMetadata: fields.includes("description") || fields.includes("keywords"),
          isExact: exactIds?.has(result.id) ?? true,
        };
        return [result.id, hit];
      }),
    );
  }

  // Where no word starts with `word`, Pagefind silently tries a shorter one. A look at the first page tells.
  async function startsWords(word, results) {
    if (!results.length) return false;
    const { content, meta } = await results[0].data();
    const start = fold(word);
    const text = [content, ...Object.values(meta)].join(" ");
    const spellings = text.split(" ").flatMap((written) => [written, ...written.split(PART_BOUNDARY)]);
    return spellings.some((spelling) => fold(spelling.replace(UNINDEXED_CHARACTERS, "")).startsWith(start));
  }

  async function searchWord(word) {
    // In quotes, a word finds its other forms but no longer words.
    const [results, exact] = await Promise.all([ask(word), ask(`"${word}"`)]);
    if (exact.length) return hitsOf(results, new Set(exact.map(({ id }) => id)));
    // The index holds stems, so by itself `runni` would not find "running".
    const completions = word.length < MIN_LENGTH_TO_COMPLETE ? [] : await (await spelling()).completions(word);
    const found = await Promise.all(completions.map((completion) => ask(completion)));
    if (await startsWords(word, results)) found.push(results);
    return union(found.map((alternative) => hitsOf(alternative, new Set())));
  }

  // While a reader types, all words of the query but one stay the same.
  async function wordHits(word) {
    const key = word.toLowerCase();
    const hits = rememberedWords.get(key) ?? (await searchWord(key));
    if (rememberedWords.size >= MAX_REMEMBERED_WORDS) rememberedWords.clear();
    if (hits.size) rememberedWords.set(key, hits);
    return hits;
  }

  async function compoundHits(text) {
    const whole = await wordHits(text.replace(/[-&'’]/g, ""));
    // `cross-platform` also finds "cross platform". `CraneController` falls back on "ContainerCraneController".
    const parts = text.split(whole.size ? /[-_]/ : /[-_]|(?<=\p{Ll})(?=\p{Lu})/u).filter(Boolean);
    if (parts.length < 2) return whole;
    return union([whole, sequence(await Promise.all(parts.map(wordHits)))]);
  }

  const pagesWith = async (filters) => hitsOf(await ask(null, { filters }));

  async function hitsOfTerm({ kind, text, hasDot }) {
    if (kind === "operator") return pagesWith({ operator: text });
    if (kind === "unspaced") {
      // The index has the letters without their marks.
      const letters = lettersOf(text).map((letter) => ask([...letter][0]));
      return sequence((await Promise.all(letters)).map((results) => hitsOf(results)));
    }
    const hits = await compoundHits(text);
    // `.net` is not to find "network".
    const exactHits = hasDot ? [...hits].filter(([, hit]) => hit.isExact) : [];
    return exactHits.length ? new Map(exactHits) : hits;
  }

  return { pages: 0, stopWords: [], ...details, hitsOfTerm, wordHits, pagesWith, spelling };
}
