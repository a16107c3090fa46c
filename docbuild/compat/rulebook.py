"""What each generation's schema document allows."""

from dataclasses import dataclass, field, replace

_STATEMENT = ("version_added", "version_removed", "prefix", "alternative_name", "partial_implementation", "notes")


@dataclass(frozen=True)
class Rulebook:
    """The rules by which `compat check` judges one generation of the format."""

    record_fields: tuple[str, ...]
    statement_fields: tuple[str, ...]
    status_fields: tuple[str, ...]
    flag_types: tuple[str, ...]
    # The HTML elements that text may hold.
    elements: tuple[str, ...]
    # For data that has no browser records: the accepted ids, each with its first release if that is stated.
    browsers: dict[str, str] = field(default_factory=dict)
    mandatory_browsers: tuple[str, ...] = ()
    # For each browser, the releases that may follow `≤`. None if any release may.
    ranged: dict[str, tuple[str, ...]] | None = None
    browser_fields: tuple[str, ...] = ("name", "releases")
    needs_status: bool = True
    # Whether the rules that came after 2017 apply: browsers in alphabetical order, no list of one item, and so on.
    is_strict: bool = True
    # Whether `true` and `null` are refused as versions.
    needs_real_versions: bool = False
    # Whether they are let through all the same, in data that is today's in every other way.
    allows_unknown_versions: bool = False
    # For data that has no browser records: two releases of a browser that have none between them.
    gaps: dict[str, tuple[str, str]] = field(default_factory=dict)
    allows_links_in_descriptions: bool = True
    # Whether `mdn_url` must lead to MDN. Data on other platforms uses it for the pages of its own site.
    is_mdn_only: bool = False
    has_single_flag: bool = False
    is_published: bool = False


_2017 = Rulebook(
    record_fields=("support", "desc", "status"),
    statement_fields=(*_STATEMENT, "flag", "flags"),
    status_fields=("experimental", "standard_track", "obsolete"),
    flag_types=("preference", "compile_flag"),
    elements=("code", "a"),
    browsers=dict.fromkeys((
        "chrome", "chrome_android", "edge", "edge_mobile", "firefox", "firefox_android", "ie", "ie_mobile",
        "nodejs", "opera", "opera_android", "safari", "safari_ios", "webview_android",
    ), ""),
    ranged={},
    needs_status=False,
    is_strict=False,
    has_single_flag=True,
)  # fmt: skip
_2021 = Rulebook(
    record_fields=("support", "description", "status", "mdn_url", "spec_url", "matches"),
    statement_fields=(*_STATEMENT, "flags"),
    status_fields=("experimental", "standard_track", "deprecated"),
    flag_types=("preference", "runtime_flag"),
    elements=("code", "kbd", "em", "strong", "a"),
    browsers={
        "chrome": "1", "chrome_android": "18", "deno": "", "edge": "12", "firefox": "1", "firefox_android": "4",
        "ie": "1", "nodejs": "0.10.0", "opera": "2", "opera_android": "10.1", "safari": "1", "safari_ios": "1",
        "samsunginternet_android": "1.0", "webview_android": "1",
    },
    gaps={"edge": ("18", "79")},
    allows_links_in_descriptions=False,
    is_mdn_only=True,
    mandatory_browsers=("chrome", "edge", "firefox", "ie", "opera", "safari"),
    ranged={
        "edge": ("18", "79"), "ie": ("6", "11"), "opera": ("12.1", "15"), "opera_android": ("12.1", "14"),
        "safari": ("4",), "safari_ios": ("3",), "webview_android": ("37",),
    },
)  # fmt: skip
_SOURCE = replace(
    _2021,
    record_fields=("support", "description", "status", "mdn_url", "spec_url", "tags"),
    statement_fields=(*_STATEMENT, "flags", "impl_url"),
    browsers=_2021.browsers | dict.fromkeys(("bun", "oculus", "webview_ios"), ""),
    mandatory_browsers=(),
    ranged=None,
    browser_fields=("name", "releases", "type"),
    needs_status=False,
    needs_real_versions=True,
    allows_links_in_descriptions=True,
    is_mdn_only=False,
)


def _as_published(rules: Rulebook) -> Rulebook:
    """Give the rules for what `compat export` makes of a generation.

    The fields are today's. What old data says stays as it is, since exporting cannot know better.
    """
    record_fields = (*_SOURCE.record_fields, "source_file")
    return replace(
        rules,
        record_fields=(*record_fields, "matches") if "matches" in rules.record_fields else record_fields,
        statement_fields=(*_SOURCE.statement_fields, "version_last"),
        status_fields=_SOURCE.status_fields,
        mandatory_browsers=(),
        needs_status=False,
        has_single_flag=False,
        is_published=True,
    )


_RULEBOOKS = {"2017": _2017, "2021": _2021, "source": _SOURCE}


def rulebook(generation: str, exported_from: str = "") -> Rulebook:
    """Give the rules of a generation. Published data may say which old generation it was made from."""
    if generation == "published":
        return _as_published(_RULEBOOKS.get(exported_from, _SOURCE))
    return _RULEBOOKS[generation]


def legacy_rulebook() -> Rulebook:
    """Give the rules for published data that is older than today's rules, but of no one old generation.

    Packages held `true` and `null` for years, and so do exports that have no `__meta.generation`.
    """
    rules = rulebook("published")
    return replace(
        rules,
        record_fields=(*rules.record_fields, "matches"),
        flag_types=(*rules.flag_types, "compile_flag"),
        browsers=_2017.browsers | rules.browsers,
        browser_fields=_2021.browser_fields,
        allows_unknown_versions=True,
    )
