// Completes and corrects words from the lists that docbuild/generators/search_vocabulary.py writes.
import { fold } from "./search-query.js";

const MAX_SUGGESTIONS = 3;
const MIN_LENGTH_FOR_TWO_TYPOS = 8;
const MIN_LENGTH_FOR_A_WRONG_FIRST_LETTER = 5;

// Counts the letters to add, drop, change or swap to turn one word into another. A swap is the likeliest slip.
function editDistance(from, to) {
  let twoRowsBack = [];
  let lastRow = Array.from({ length: to.length + 1 }, (_, column) => column);
  for (let i = 1; i <= from.length; i++) {
    const row = [i];
    for (let j = 1; j <= to.length; j++) {
      const change = from[i - 1] === to[j - 1] ? 0 : 1;
      row[j] = Math.min(lastRow[j] + 1, row[j - 1] + 1, lastRow[j - 1] + change);
      const isSwap = i > 1 && j > 1 && from[i - 1] === to[j - 2] && from[i - 2] === to[j - 1];
      if (isSwap) row[j] = Math.min(row[j], twoRowsBack[j - 2] + 0.9);
    }
    twoRowsBack = lastRow;
    lastRow = row;
  }
  return lastRow[to.length];
}

// Keeps the words that are nearest to `typed`, in their order.
function nearest(typed, words, maxDistance) {
  const candidates = words.filter((word) => Math.abs(word.length - typed.length) <= maxDistance);
  const distances = candidates.map((word) => editDistance(typed, fold(word)));
  const least = distances.reduce((a, b) => Math.min(a, b), maxDistance);
  return candidates.filter((_, index) => distances[index] === least).slice(0, MAX_SUGGESTIONS);
}

export function vocabulary(folder, language, fileCount) {
  const files = new Map();

  async function download(number) {
    const response = await fetch(new URL(`words/${language}.${number}.txt`, folder));
    return response.ok ? (await response.text()).split(" ") : [];
  }

  async function wordsOfFile(number) {
    if (!files.has(number)) files.set(number, await download(number));
    return files.get(number);
  }

  async function wordsWithFirstLetterOf(word) {
    return fileCount ? wordsOfFile(word.normalize("NFD").codePointAt(0) % fileCount) : [];
  }

  return {
    // Gives the most widespread words that start with `prefix`.
    async completions(prefix) {
      const folded = fold(prefix);
      const words = await wordsWithFirstLetterOf(folded);
      return words.filter((word) => fold(word).startsWith(folded)).slice(0, MAX_SUGGESTIONS);
    },

    // Gives the words that `word` may be a typo for, the most widespread first.
    async corrections(word) {
      const typed = fold(word);
      // The first two letters may be swapped, or the first may be one too many.
      const likely = await Promise.all([typed, typed.slice(1)].map(wordsWithFirstLetterOf));
      const found = nearest(typed, [...new Set(likely.flat())], typed.length < MIN_LENGTH_FOR_TWO_TYPOS ? 1 : 2);
      if (found.length || typed.length < MIN_LENGTH_FOR_A_WRONG_FIRST_LETTER) return found;
      const everyFile = await Promise.all(Array.from({ length: fileCount }, (_, number) => wordsOfFile(number)));
      return nearest(typed, everyFile.flat(), 1);
    },
  };
}
