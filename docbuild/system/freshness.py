"""How long a downloaded copy may be used without asking its server again, by RFC 9111."""

import re
from collections.abc import Mapping
from email.utils import mktime_tz, parsedate_tz

_SECONDS = r"\d{1,10}"


def seconds_fresh(headers: Mapping[str, str], now: float) -> float:
    """Return for how many more seconds a response with these headers is fresh."""
    cache_control = headers.get("Cache-Control", "").lower()
    if re.search(r"(?:^|,)\s*no-(?:cache|store)\s*(?:,|$)", cache_control):
        return 0
    if max_age := re.search(rf'(?:^|,)\s*max-age="?({_SECONDS})', cache_control):
        lifetime = float(max_age[1])
    else:
        expires = _time_of(headers.get("Expires", ""))
        lifetime = expires - (_time_of(headers.get("Date", "")) or now) if expires else 0
    # A cache on the way says how much of that time it has used up.
    age = re.match(_SECONDS, headers.get("Age", ""))
    return max(lifetime - (int(age[0]) if age else 0), 0)


def _time_of(date: str) -> float | None:
    try:
        parts = parsedate_tz(date)
        return mktime_tz(parts) if parts else None
    except (ValueError, OverflowError):
        return None
