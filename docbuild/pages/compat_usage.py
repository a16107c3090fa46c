"""Give the compatibility macros of a loaded page their features, and note in its summary which ones it uses.

A macro with no id stands for the nearest `browser-compat` above it in the model. That is known only now, since an
overwrite file is parsed before the documents that it is merged into.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

from msgspec.structs import replace

from docbuild.compat.usage import CompatUsage
from docbuild.diagnostics.finding import Location
from docbuild.links.embeds import (
    CompatBadge,
    CompatOverview,
    CompatTable,
    Embed,
    FeatureEmbed,
    SpecificationList,
    for_features,
    lacks_feature,
)
from docbuild.links.placeholders import embeds_in, encode_placeholder, replace_embeds
from docbuild.links.uids import Uid
from docbuild.pages.model import Page, Summary
from docbuild.system.serialization import Html

_FEATURES_KEY = "browser-compat"
_SPECIFICATIONS_KEY = "spec-urls"


def finish_compat(page: Page | None, summary: Summary) -> None:
    """Complete the macros of the page and its parts, and set `compat` in their summaries."""
    if page is None:
        summary.compat = _usage(list(_find_uses(summary.data)))
        return
    binder = _Binder()
    for member, member_summary in [(page, summary), *((part.page, part.summary) for part in page.parts)]:
        uses = list(_find_uses(member.model))
        if any(lacks_feature(use) for use in uses if not isinstance(use, str)):
            binder.bind_page(member, member_summary)
            uses = list(_find_uses(member.model))
        member_summary.compat = _usage(uses)


def _find_uses(model: Any) -> Iterator[str | Embed]:
    """Yield the embeds of a model, and the ids in every `browser-compat`."""
    # Every page comes through here, so the walk is kept tight.
    pending = [model]
    for value in pending:
        value_type = type(value)
        if value_type is str:
            continue
        if value_type is dict:
            if _FEATURES_KEY in value:
                yield from _strings(value[_FEATURES_KEY])
            pending += value.values()
        elif value_type is list:
            pending += value
        elif value_type is Html:
            yield from embeds_in(value)


def _usage(uses: list[str | Embed]) -> CompatUsage | None:
    if not uses:
        return None
    usage = CompatUsage(has_embeds=not all(isinstance(use, str) for use in uses))
    for use in uses:
        match use:
            case str():
                usage.subjects.append(use)
            case SpecificationList():
                usage.mentions += [feature for feature, _ in use.features]
            case CompatOverview():
                usage.has_overview = True
                if not use.lists_pages:
                    usage.prefixes.append(use.feature)
            case _ if use.is_property:
                usage.subjects.append(use.feature)
            case CompatTable() if use.feature:
                usage.tables.append(use.feature)
            case CompatBadge() if use.feature:
                usage.mentions.append(use.feature)
    return usage


def _strings(value: Any) -> list[str]:
    """Read a key that holds one id or URL, or a list of them."""
    strings = []
    for item in value if isinstance(value, list) else [value]:
        # A schema may give `browser-compat` itself the contentType `compat`.
        if type(item) is Html:
            strings += [embed.feature for embed in embeds_in(item) if isinstance(embed, FeatureEmbed)]
        elif item:
            strings.append(str(item))
    return strings


class _Scope(NamedTuple):
    """What a macro with no id stands for, in one part of a model."""

    features: list[str]
    spec_urls: list[str]

    def within(self, values: dict[str, Any]) -> "_Scope":
        if _FEATURES_KEY in values or _SPECIFICATIONS_KEY in values:
            return _Scope(_strings(values.get(_FEATURES_KEY)), _strings(values.get(_SPECIFICATIONS_KEY)))
        return self


class _Binder:
    """Fills in the macros of a model, and then in the same way those in the copies of its values."""

    def __init__(self) -> None:
        # By the identity of the HTML, since one include gives equal text in several scopes. The HTML is kept,
        # so that its identity stays its own.
        self._by_identity: dict[int, tuple[Html, Html]] = {}
        # For HTML that was made from a value of the model.
        self._scope_at: dict[Location | None, _Scope] = {}

    def bind_page(self, page: Page, summary: Summary) -> None:
        page.model = self._bind(page.model, _Scope([], []).within(page.metadata), is_copy=False)
        page.view = self._bind_copy(page.view)
        summary.described = [self._bind_uid(uid) for uid in summary.described]
        summary.definitions = [
            replace(definition, target=self._bind_uid(definition.target)) for definition in summary.definitions
        ]

    def _bind_uid(self, uid: Uid) -> Uid:
        return replace(uid, properties=self._bind_copy(uid.properties), private=self._bind_copy(uid.private))

    def _bind_copy(self, value: Any) -> Any:
        return self._bind(value, _Scope([], []), is_copy=True)

    def _bind(self, value: Any, scope: _Scope, *, is_copy: bool) -> Any:
        if type(value) is dict:
            scope = scope.within(value)
            return {key: self._bind(member, scope, is_copy=is_copy) for key, member in value.items()}
        if type(value) is list:
            return [self._bind(item, scope, is_copy=is_copy) for item in value]
        if type(value) is not Html:
            return value
        if is_copy and id(value) in self._by_identity:
            return self._by_identity[id(value)][1]
        bound = Html(replace_embeds(value, lambda embed: self._bind_embed(embed, scope, is_copy)))
        self._by_identity[id(value)] = value, bound
        return bound

    def _bind_embed(self, embed: Embed, scope: _Scope, is_copy: bool) -> str:
        if not lacks_feature(embed):
            return encode_placeholder(embed)
        first_scope = self._scope_at.setdefault(embed.location, scope)
        if is_copy:
            scope = first_scope
        features = [(feature, embed.location) for feature in scope.features]
        separator = " " if isinstance(embed, CompatBadge) else ""
        return separator.join(map(encode_placeholder, for_features(embed, features, scope.spec_urls)))
