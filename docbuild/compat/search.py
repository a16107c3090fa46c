"""Find features by a word, or by an id with a slip in it."""

import re
from collections.abc import Sequence
from contextlib import suppress

from docbuild.compat.model import Feature
from docbuild.compat.stack import Stack

_MAX_SUGGESTIONS = 3


def search(word: str, stack: Stack) -> list[Feature]:
    """The best matches first: by `matches`, by the id's last part, then by any part of the id."""
    ranked = []
    for feature in stack.descendants():
        if _matches(feature, word):
            ranked.append((0, feature))
        elif word.lower() in feature.id.lower():
            ranked.append((1 if f".{feature.id.lower()}".endswith(f".{word.lower()}") else 2, feature))
    return [feature for _, feature in sorted(ranked, key=lambda each: (each[0], len(each[1].path)))]


def _matches(feature: Feature, word: str) -> bool:
    hints = feature.record.matches if feature.record else None
    if hints is None:
        return False
    with suppress(re.error):
        if any(pattern and re.search(pattern, word) for pattern in (hints.regex_token, hints.regex_value)):
            return True
    return word.lower() in map(str.lower, hints.keywords)


def nearest_ids(feature_id: str, ids: Sequence[str]) -> list[str]:
    """Those a few slips away, or else those that end the same."""
    from rapidfuzz import process
    from rapidfuzz.distance import OSA

    slips = min(max(len(feature_id) // 6, 1), 4)
    found = process.extract(
        feature_id, ids, scorer=OSA.distance, processor=str.lower, score_cutoff=slips, limit=_MAX_SUGGESTIONS
    )
    ending = f".{feature_id.rpartition('.')[2]}".lower()
    alike = sorted(
        (each for each in ids if each.lower().endswith(ending)), key=lambda each: OSA.distance(each, feature_id)
    )
    return [each[0] for each in found] or alike[:_MAX_SUGGESTIONS]
