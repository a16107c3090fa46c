"""Find features by a word, or by an id that is misspelt."""

from collections.abc import Sequence
from contextlib import suppress

from regress import Regex, RegressError

from docbuild.compat.model import Feature
from docbuild.compat.stack import SourceStack

_MAX_SUGGESTIONS = 3


def search(word: str, stack: SourceStack) -> list[Feature]:
    """Find features by a word. Those that `matches` finds come first, then ids that end with it, then the rest."""
    by_matches = []
    by_ending = []
    by_part = []
    for feature in stack.descendants():
        if _matches(feature, word):
            by_matches.append(feature)
        elif f".{feature.id}".lower().endswith(f".{word}".lower()):
            by_ending.append(feature)
        elif word.lower() in feature.id.lower():
            by_part.append(feature)
    found = []
    for features in (by_matches, by_ending, by_part):
        found += sorted(features, key=lambda feature: len(feature.path))
    return found


def _matches(feature: Feature, word: str) -> bool:
    hints = feature.record.matches if feature.record else None
    if hints is None:
        return False
    with suppress(RegressError):
        if any(pattern and Regex(pattern).find(word) for pattern in (hints.regex_token, hints.regex_value)):
            return True
    return word.lower() in map(str.lower, hints.keywords)


def nearest_ids(feature_id: str, ids: Sequence[str]) -> list[str]:
    """Suggest the ids that are a few typing errors away, or else those with the same last part."""
    from rapidfuzz import process
    from rapidfuzz.distance import OSA

    max_errors = min(max(len(feature_id) // 6, 1), 4)
    similar = process.extract(
        feature_id, ids, scorer=OSA.distance, processor=str.lower, score_cutoff=max_errors, limit=_MAX_SUGGESTIONS
    )
    if similar:
        return [candidate for candidate, _distance, _index in similar]
    ending = f".{feature_id.rpartition('.')[2]}".lower()
    same_ending = [candidate for candidate in ids if candidate.lower().endswith(ending)]
    same_ending.sort(key=lambda candidate: OSA.distance(candidate, feature_id))
    return same_ending[:_MAX_SUGGESTIONS]
