// Finds the best sections of a page that was downloaded, and makes their excerpts.
import { fold, wordsOnly } from "./search-query.js";
import { phraseEnds } from "./search-ranking.js";

// docbuild/theme/search_words.py puts this before a space that is not the page's own.
const GAP = "\u2063";
const SECTIONS_OF_A_PAGE = 3;
const EXCERPT_LENGTH = 170;
const EXCERPT_LEAD = 40;
// What a title or a heading that fits the query adds to the page's score.
const WEIGHTS = { title: 2, exactTitle: 4, heading: 0.7, exactHeading: 3.5 };

const withoutGaps = (text) => text.replaceAll(`${GAP} `, "").replaceAll(GAP, "");
const split = (text) => text?.match(/\S+/g) ?? [];
const isWord = ({ text }) => /[\p{L}\p{N}]/u.test(text);

// Makes the words of a text, each with the terms that it matches.
function matchedWords(text, terms, isMatch) {
  return split(text).map((word, index) => ({
    text: word,
    terms: terms.filter((term) => isMatch(term, word, index)),
  }));
}

function contentWords(content, id, terms) {
  const locations = new Map(terms.map((term) => [term, new Set(term.hits.get(id)?.locations)]));
  return matchedWords(content, terms, (term, word, location) => {
    if (term.kind === "operator") return word.includes(term.text);
    // Of the many words that start with a letter or two, a reader means none unless still typing.
    const isShort = term.kind === "word" && term.text.length < 3 && term !== terms.at(-1);
    return locations.get(term).has(location) && (!isShort || wordsOnly(word).includes(wordsOnly(term.text)));
  });
}

// Gives words as a list in which plain text and matches take turns.
function pieces(words) {
  const result = [""];
  for (const { text, terms } of words) {
    const shown = text.replace(GAP, "");
    const [start, end] = terms.length ? matchWithin(shown, terms) : [shown.length, shown.length];
    result[result.length - 1] += shown.slice(0, start);
    if (end > start) result.push(shown.slice(start, end), "");
    result[result.length - 1] += shown.slice(end) + (text.endsWith(GAP) ? "" : " ");
  }
  result[result.length - 1] = result.at(-1).trimEnd();
  return result;
}

// Gives the part of a word to mark: the term as it was typed, or else all but the punctuation.
function matchWithin(word, terms) {
  const start = terms.length === 1 ? fold(word).indexOf(fold(terms[0].text)) : -1;
  if (start >= 0) return [start, start + terms[0].text.length];
  const letters = /[\p{L}\p{N}](.*[\p{L}\p{N}\p{M}])?/u.exec(word);
  return letters ? [letters.index, letters.index + letters[0].length] : [0, word.length];
}

function excerptAround(words, place) {
  const room = ({ text }) => text.length + (text.endsWith(GAP) ? -1 : 1);
  let start = Math.max(place, 0);
  for (let lead = 0; start > 0 && lead < EXCERPT_LEAD;) lead += room(words[--start]);
  let end = start;
  for (let length = 0; end < words.length && length < EXCERPT_LENGTH;) length += room(words[end++]);
  const ellipsis = (isCut) => (isCut ? [{ text: "…", terms: [] }] : []);
  return pieces([...ellipsis(start > 0), ...words.slice(start, end), ...ellipsis(end < words.length)]);
}

// Gives the share of the query that these words have.
function coverage(words, terms) {
  const found = new Set(words.flatMap((word) => word.terms));
  return terms.reduce((sum, term) => sum + (found.has(term) ? term.weight : 0), 0);
}

// Measures how well a heading fits the query: `fit` is 1 if each has all the words of the other.
function judgeHeading(heading, query) {
  const words = heading.filter(isWord);
  const isAsked = (word) => word.terms.length || query.words.includes(wordsOnly(word.text));
  const fit = (coverage(heading, query.terms) * words.filter(isAsked).length) / Math.max(words.length, 1);
  const text = withoutGaps(heading.map((word) => word.text).join(" "));
  // `File.ReadAllText` names the member "ReadAllText(string)".
  const name = fold(text).replace(/\s*[(<].*/, "");
  const isExact = wordsOnly(text) === query.words || `.${fold(query.text)}`.endsWith(`.${name}`);
  return { fit, isExact };
}

function sectionsOf({ content, anchors, meta }, id, query) {
  const words = contentWords(content, id, query.terms);
  const ends = query.terms.length > 1 ? phraseEnds(id, query.terms) : [];
  const headings = anchors.filter(({ element, text }) => /^h[2-6]$/.test(element) && text?.trim());
  const starts = [{ text: meta.title, location: 0 }, ...headings];
  return starts.map(({ id: anchor, text, location }, number) => {
    // In the content, Pagefind has put a full stop after the heading.
    const heading = split(text).map((word, index) => ({ text: word, terms: words[location + index]?.terms ?? [] }));
    const bodyStart = location + heading.length;
    const body = words.slice(bodyStart, starts[number + 1]?.location);
    const phraseEnd = ends.find((end) => end >= bodyStart && end < bodyStart + body.length);
    const { fit, isExact } = judgeHeading(heading, query);
    const inHeading = coverage(heading, query.terms);
    const matches = body.filter((word) => word.terms.length).length;

    let score = coverage([...heading, ...body], query.terms) + inHeading + fit + Math.min(matches, 5) / 20;
    if (isExact) score += anchor ? 3 : 4;
    if (phraseEnd !== undefined) score += 1.5;
    let place = body.findIndex((word) => word.terms.length);
    if (phraseEnd !== undefined) place = phraseEnd - bodyStart - query.terms.at(-1).start;
    if (inHeading > 0.99) place = 0;
    return { id: anchor, heading, body, place, score, fit, isExact };
  });
}

// The index knows nothing of accents on kana, of the dot in `.net`, or of the forms of quoted words.
function hasExactText({ content, meta }, id, { terms, phrases }) {
  const text = [content, ...Object.values(meta)].join(" ");
  const found = terms.filter(({ hits }) => hits.has(id));
  const dotted = found.filter(({ hasDot }) => hasDot);
  if (!dotted.every((term) => fold(withoutGaps(text)).includes(`.${fold(term.text)}`))) return false;
  const exact = [...phrases, ...found.filter(({ kind }) => kind === "unspaced").map((term) => term.text)];
  return exact.every((phrase) => wordsOnly(text).includes(wordsOnly(phrase)));
}

// Downloads a page that search-ranking.js chose, and gives it as the dialog shows it. Null if it is no match.
export async function describe({ id, result, score }, query) {
  const page = await result.data();
  if (!hasExactText(page, id, query)) return null;
  const [top, ...others] = sectionsOf(page, id, query);
  const best = [top, ...others].sort((a, b) => b.score - a.score);
  // A page may match by its description or its keywords alone.
  if (!top.score || !top.body.length) {
    const hasTerm = (term, word) => fold(word).includes(fold(term.text));
    const description = matchedWords(page.meta.description, query.terms, hasTerm);
    if (description.length) Object.assign(top, { body: description, place: 0 });
  }
  const headingScores = others.map(
    ({ fit, isExact }) => WEIGHTS.heading * fit + (isExact ? WEIGHTS.exactHeading : 0),
  );
  const titleScore = WEIGHTS.title * top.fit + (top.isExact ? WEIGHTS.exactTitle : 0);
  const shown = best.filter((section, index) => index === 0 || section.score > best[0].score / 3);
  return {
    path: page.raw_url.slice(1),
    title: withoutGaps(page.meta.title ?? ""),
    score: score + Math.max(titleScore, ...headingScores),
    sections: shown.slice(0, SECTIONS_OF_A_PAGE).map((section) => ({
      id: section.id,
      heading: pieces(section.heading),
      excerpt: excerptAround(section.body, section.place),
    })),
  };
}
