// Splits a query into terms, at the places where docbuild/theme/search_words.py splits the pages.
const UNSPACED_LETTERS =
  "\u3005-\u3007\u3041-\u309a\u30a1-\u30fa\u30fc\u3400-\u9fff\uf900-\ufaff\uff66-\uff9f\u{20000}-\u{3ffff}" +
  "\u0e01-\u0e4e\u0e81-\u0ece\u1000-\u103f\u1780-\u17d3";
export const UNSPACED = new RegExp(`[${UNSPACED_LETTERS}]+`, "gu");
const LETTER = `(?:(?![${UNSPACED_LETTERS}])[\\p{L}\\p{N}\\p{M}])`;
const TERM = new RegExp(`(${UNSPACED.source})|_*${LETTER}+(?:[-_&'’]+${LETTER}+)*_*(?:#|\\+\\+)?`, "gu");
const ELISION = /['’](?!(?:[stdm]|ll|re|ve)\b)/giu;
const INVISIBLE = /[\u00ad\u200b-\u200f\u2060\ufeff]/g;
const OPERATOR = /^[!$%&*+\-./:<=>?@^|~]{1,4}$/;
const QUOTED = /["“„«]([^"“”„«»]+)["”“»]/;

// Gives a text without case or accents.
export const fold = (text) =>
  text.replace(/[\u00c0-\u06ff\u1e00-\u1fff]/g, (letter) => letter.normalize("NFD")[0]).toLowerCase();

export const lettersOf = (text) => text.match(/\P{M}\p{M}*/gu) ?? [];

// Gives a text's words with a space around each, so that two texts can be compared whatever their punctuation.
export function wordsOnly(text) {
  const spaced = text.replace(INVISIBLE, "").replace(UNSPACED, (run) => ` ${lettersOf(run).join(" ")} `);
  return ` ${fold(spaced)} `.replace(/[^\p{L}\p{N}\p{M}#+]+/gu, " ");
}

// Gives the terms of a query, and its quoted phrases. A term has:
// - `kind`: "word", "unspaced" for a run of letters of a script without spaces, or "operator"
// - `text`, and `hasDot` if it was typed as `.net` is
// - `start` and `length`: the positions that it would take as the words of a page
// - `phrase`: the quoted phrase that it is in
export function parseQuery(query) {
  const terms = [];
  const phrases = [];
  let position = 0;

  function add(kind, text, details) {
    const length = kind === "unspaced" ? lettersOf(text).length : 1;
    terms.push({ kind, text, start: position, length, ...details });
    position += length;
  }

  function addToken(token, phrase) {
    // Among words, a dash or an ampersand is only punctuation.
    const isPunctuation = token !== query.trim() && /^(.|--+|\.\.+)$/.test(token);
    if (OPERATOR.test(token) && !isPunctuation) return add("operator", token, { phrase });
    const found = [...token.replace(ELISION, " ").matchAll(TERM)];
    if (!found.length) position++;
    for (const term of found) {
      add(term[1] ? "unspaced" : "word", term[0], { phrase, hasDot: term.index === 1 && token[0] === "." });
    }
  }

  const stretches = query.normalize().replace(INVISIBLE, "").split(QUOTED);
  stretches.forEach((stretch, number) => {
    const phrase = number % 2 ? stretch : null;
    if (phrase) phrases.push(phrase);
    for (const token of stretch.match(/\S+/g) ?? []) addToken(token, phrase);
  });
  return { terms, phrases };
}
