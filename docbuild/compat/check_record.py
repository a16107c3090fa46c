"""Check one record as it is written."""

import itertools
import re
from typing import Any

from regress import Regex, RegressError

from docbuild.compat.check_fields import ERROR, STYLE, WARNING, FieldCheck, strings_with_paths
from docbuild.compat.check_statement import StatementCheck
from docbuild.diagnostics.suggest import did_you_mean

_WEB_URL = re.compile(r"https?://[^\s/]+\S*")
# A WebGL extension has a specification to itself, so its URL needs no fragment.
_WHOLE_SPECIFICATION = re.compile(
    r"https://(?:www\.khronos\.org/registry|registry\.khronos\.org)/webgl/extensions/[^/]+/"
)
_MDN = "https://developer.mozilla.org/"
_LINK = re.compile(r"<a[\s>]", re.I)
_MDN_URL_WITH_LOCALE = re.compile(r"https://developer\.mozilla\.org/[\w-]+/docs/")
_PATTERN_FIELDS = ("regex_token", "regex_value")
_MATCHES_FIELDS = ("keywords", *_PATTERN_FIELDS)


class RecordCheck(FieldCheck):
    """Checks a feature's record, with all its statements."""

    def run(self) -> None:
        record = self._written.value
        if not isinstance(record, dict):
            return
        self._check_keys(record, self._rules.record_fields, ())
        self._check_status(record.get("status"))
        self._check_urls(record)
        self._check_matches(record.get("matches"))
        for key in ("desc", "description"):
            self._check_markup(record.get(key), (key,))
            self._check_links_in_description(record.get(key), key)
        if isinstance(record.get("support"), dict):
            self._check_browser_names(record["support"])
            StatementCheck(self._written, self._rules, self._platforms, self._report).run()

    @property
    def _is_extension(self) -> bool:
        """The format asks for `status` and `ie`, which the data on extensions has never given."""
        return self._written.feature[0] == "webextensions"

    def _check_links_in_description(self, description: Any, key: str) -> None:
        if (
            not self._rules.allows_links_in_descriptions
            and isinstance(description, str)
            and _LINK.search(description)
        ):
            self._fault(WARNING, (key,), "a description cannot hold a link", "put it in a note, or in `mdn_url`")

    def _check_status(self, status: Any) -> None:
        if status is None and self._rules.needs_status and not self._is_extension:
            self._fault(ERROR, (), "this record lacks `status`")
        if not isinstance(status, dict):
            return
        self._check_keys(status, self._rules.status_fields, ("status",))
        for key in self._rules.status_fields:
            if key not in status:
                self._fault(ERROR, ("status",), f"`status` lacks `{key}`")

    def _check_urls(self, record: dict[str, Any]) -> None:
        for key in ("mdn_url", "spec_url"):
            for url, path in strings_with_paths(record.get(key), (key,)):
                if not _WEB_URL.fullmatch(url):
                    self._fault(ERROR, path, "this is not a web address")
                elif key == "mdn_url" and _MDN_URL_WITH_LOCALE.match(url):
                    advice = "go straight from the host to `/docs/`"
                    self._fault(WARNING, path, "this address names a language", advice)
                elif key == "mdn_url" and self._rules.is_mdn_only and not url.startswith(_MDN):
                    self._fault(STYLE, path, "this is not a page of MDN")
                elif key == "spec_url" and not url.partition("#")[2] and not _WHOLE_SPECIFICATION.match(url):
                    code = WARNING if self._rules.needs_real_versions else ERROR
                    self._fault(code, path, "this address has no `#fragment` for the feature's section")

    def _check_matches(self, matches: Any) -> None:
        if not isinstance(matches, dict):
            return
        self._check_keys(matches, _MATCHES_FIELDS, ("matches",))
        if len(matches) != 1 or not all(matches.values()):
            message = f"`matches` needs exactly one of {', '.join(_MATCHES_FIELDS)}, and not empty"
            self._fault(ERROR, ("matches",), message)
        for key in _PATTERN_FIELDS:
            for pattern, path in strings_with_paths(matches.get(key), ("matches", key)):
                try:
                    Regex(pattern)
                except RegressError as error:
                    self._fault(ERROR, path, f"this is not a valid JavaScript pattern: {str(error).lower()}")

    def _check_browser_names(self, support: dict[str, Any]) -> None:
        known = self._known_browsers
        for name in support:
            # Publishing adds `ie` beside `edge`, whether or not the data describes it.
            if name not in known and not (name == "ie" and self._rules.is_published):
                self._fault(
                    ERROR, ("support", name), f"`{name}` is not a browser", did_you_mean(name, known), key=True
                )
        for name in self._rules.mandatory_browsers:
            is_excused = name == "ie" and self._is_extension
            if name in known and name not in support and not is_excused:
                advice = 'if it is not known, write `{"version_added": null}`'
                self._fault(ERROR, ("support",), f"the desktop browser `{name}` is missing", advice)
        if self._rules.is_strict:
            for previous, name in itertools.pairwise(support):
                if name < previous:
                    self._fault(WARNING, ("support", name), f"`{name}` is out of alphabetical order", key=True)
                    break
