"""Read the rules that a site holds for its host: for the preview to follow, and for generated rules to avoid."""

import json
import re
from typing import NamedTuple
from urllib.parse import unquote

_STATUS_CODES = ("301", "302", "303", "307", "308")
_WILDCARD = re.compile(r"\*|:[A-Za-z]\w*")
# What `*` matched goes by this name in a rule's target.
_SPLAT = ":splat"


class RedirectRule(NamedTuple):
    """One redirect. Its source may hold `*` for the rest of a path, and `:name` for one segment."""

    source: str
    target: str
    status: int
    # Whether it applies even where there is a file.
    is_forced: bool

    def target_of(self, path: str) -> str | None:
        """Return where the rule sends a path, or None if it does not match."""
        if not has_wildcard(self.source):
            return self.target if self.source.rstrip("/") == path.rstrip("/") else None
        values = match_pattern(self.source, path)
        if values is None:
            return None
        return _WILDCARD.sub(lambda name: values.get(name[0], name[0]), self.target)


def has_wildcard(pattern: str) -> bool:
    return _WILDCARD.search(pattern) is not None


def match_pattern(pattern: str, path: str) -> dict[str, str] | None:
    """Return what each wildcard of a rule's pattern stands for in a path, or None if it does not match."""
    names = [_SPLAT if name == "*" else name for name in _WILDCARD.findall(pattern)]
    first_literal, *literals = _WILDCARD.split(pattern)
    regex = re.escape(first_literal)
    for name, literal in zip(names, literals, strict=True):
        regex += "(.*)" if name == _SPLAT else "([^/]+)"
        regex += re.escape(literal)
    match = re.fullmatch(regex, path)
    return dict(zip(names, match.groups(), strict=True)) if match else None


def patterns_with_cache_control(text: str) -> list[str]:
    """Return the paths of the rules in a `_headers` file that set or remove `Cache-Control`."""
    patterns = []
    pattern = ""
    for line in map(str.strip, text.splitlines()):
        if line.startswith(("/", "https://")):
            pattern = re.sub(r"^https://[^/]*", "", line)
        elif pattern and re.match(r"(?:!\s*)?cache-control\b", line, re.I):
            patterns.append(pattern)
    return patterns


def parse_redirects_file(text: str, always_forced: bool) -> list[RedirectRule]:
    """Read the redirects of a `_redirects` file. Rewrites and conditions are left to the host."""
    rules = []
    for line in text.splitlines():
        words = line.split()
        if len(words) not in (2, 3) or not words[0].startswith("/"):
            continue
        code = words[2] if len(words) == 3 else "301"
        status = code.removesuffix("!")
        if status in _STATUS_CODES:
            is_forced = always_forced or code.endswith("!")
            rules.append(RedirectRule(unquote(words[0]), words[1], int(status), is_forced))
    return rules


def parse_azure_rules(text: str) -> list[RedirectRule]:
    """Read the redirects of a `staticwebapp.config.json`. A malformed file has none."""
    rules = []
    try:
        for route in json.loads(text)["routes"]:
            if "redirect" in route:
                status = 301 if route.get("statusCode") == 301 else 302
                rules.append(RedirectRule(unquote(route["route"]), str(route["redirect"]), status, is_forced=True))
    except (ValueError, TypeError, KeyError, AttributeError):
        return []
    return rules
