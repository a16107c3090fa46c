// Orders the pages that have a query's terms, from the index alone. search-sections.js then looks at the best.
import { following } from "./search-index.js";

// What each sign of a good match adds to a page's score. They were set by measuring on real sites.
const WEIGHTS = {
  text: 3,
  title: 2.5,
  heading: 0.5,
  metadata: 1,
  neighbours: 0.6,
  phrase: 1.2,
  phraseInHeading: 1,
  phraseOpensTitle: 1.5,
};
// A word that only starts with a term counts for this much of the term itself.
const LONGER_WORD = 0.7;
// A long query is rarely word for word, so a page with most of it is listed beside those that have all.
const NEAR_MISS = { minTerms: 3, minCoverage: 0.5 };

// Gives each term its share of the query, which is larger the rarer the term is.
export function weigh(terms, pageCount) {
  const rarity = ({ hits }) => {
    const pages = Math.max(hits.size, 1);
    return Math.log(1.5 + Math.max(pageCount - pages, 0) / pages);
  };
  const total = terms.reduce((sum, term) => sum + rarity(term), 0);
  return terms.map((term) => ({ ...term, weight: rarity(term) / total }));
}

const locationsOn = (id, term) => term.hits.get(id)?.locations ?? [];
const distanceBetween = (term, next) => next.start + next.length - term.start - term.length;

// Gives the locations at which the terms end, wherever a page has them in the order of the query.
export function phraseEnds(id, allTerms) {
  // The index does not know where an operator is.
  const terms = allTerms.filter(({ kind }) => kind !== "operator");
  let ends = terms.length ? locationsOn(id, terms[0]) : [];
  for (let index = 1; index < terms.length; index++) {
    ends = following(ends, locationsOn(id, terms[index]), distanceBetween(terms[index - 1], terms[index]));
  }
  return ends;
}

function candidate(id, terms) {
  const found = terms.filter(({ hits }) => hits.has(id));
  const share = (valueOf) => found.reduce((sum, term) => sum + term.weight * valueOf(term.hits.get(id)), 0);
  const shareThatIs = (place) => share((hit) => (hit[place] ? (hit.isExact ? 1 : LONGER_WORD) : 0));
  const inText = share((hit) => hit.score);
  let score = WEIGHTS.text * inText;
  score += WEIGHTS.title * shareThatIs("inTitle");
  score += WEIGHTS.heading * shareThatIs("inHeading");
  score += WEIGHTS.metadata * shareThatIs("inMetadata");

  const ends = phraseEnds(id, terms);
  const queryLength = terms.at(-1).start + terms.at(-1).length;
  if (ends.some((location) => location < queryLength)) score += WEIGHTS.phraseOpensTitle;
  if (ends.length && shareThatIs("inHeading") > 0.99) score += WEIGHTS.phraseInHeading;
  if (terms.length > 1) {
    const neighbours = terms.slice(1).filter((term, index) => phraseEnds(id, [terms[index], term]).length);
    score += (WEIGHTS.neighbours * neighbours.length) / (terms.length - 1);
    // One mention of the phrase beats any number of mentions of its words apart.
    if (ends.length) score += WEIGHTS.phrase + (WEIGHTS.text * (1 - inText)) / 2;
  }
  const coverage = share(() => 1);
  const { result } = found[0].hits.get(id);
  return { id, result, score: score * coverage, coverage, isComplete: found.length === terms.length };
}

function hasQuotedPhrases(id, terms) {
  const phrases = new Set(terms.map(({ phrase }) => phrase).filter(Boolean));
  return [...phrases].every((phrase) => {
    const quoted = terms.filter((term) => term.phrase === phrase);
    const hits = quoted.map((term) => term.hits.get(id));
    if (!hits.every((hit) => hit?.isExact)) return false;
    return quoted.length === 1 || phraseEnds(id, quoted).length || hits.every((hit) => hit.inMetadata);
  });
}

// Gives the pages in order, and whether all of them lack a term. `scope` has the ids to keep to, if any.
export function rank(terms, scope) {
  const ids = [...new Set(terms.flatMap(({ hits }) => [...hits.keys()]))];
  const pages = ids
    .filter((id) => (!scope || scope.has(id)) && hasQuotedPhrases(id, terms))
    .map((id) => candidate(id, terms))
    .sort((a, b) => b.score - a.score);
  if (!pages.some(({ isComplete }) => isComplete)) return { pages, isPartial: true };
  const isNearMiss = ({ coverage }) => terms.length >= NEAR_MISS.minTerms && coverage >= NEAR_MISS.minCoverage;
  return { pages: pages.filter((page) => page.isComplete || isNearMiss(page)), isPartial: false };
}
