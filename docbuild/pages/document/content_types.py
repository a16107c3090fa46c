"""Turn a document's values into what templates get, by `reference` and `contentType`."""

from functools import partial
from typing import Any

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingSink, Location
from docbuild.formats.front_matter import split_front_matter
from docbuild.formats.pointer import ValuePath, kind_of
from docbuild.links.parse import file_link
from docbuild.links.placeholders import FileLink, encode_placeholder
from docbuild.links.signature import signature
from docbuild.links.urls import is_absolute, runs_a_script
from docbuild.markdown.context import PageState, Place
from docbuild.pages.document.api_prose import ApiProse, as_html_block, with_highlighted_code
from docbuild.pages.model import LoadContext
from docbuild.pages.overlays.source_map import SourceMap
from docbuild.schema.compat_options import embed_of_property
from docbuild.schema.model import Type
from docbuild.system.serialization import Address, Html


class Interpreter:
    """Converts one value at a time for `schema.walk.interpret`: Markdown to HTML, and links to placeholders."""

    def __init__(
        self,
        context: LoadContext,
        source_map: SourceMap,
        page_state: PageState,
        report: FindingSink,
        api_prose: ApiProse | None = None,
    ) -> None:
        self._context = context
        self._source_map = source_map
        self._page_state = page_state
        self._report = report
        self._api_prose = api_prose
        # The values of contentType `xref`, which must exist whether or not a template links to them.
        self.required_uids: list[tuple[str, Location]] = []
        # The values with `x-markup: xref`, which are the types of an API.
        self.types: list[Html] = []

    def __call__(self, value: Any, schema_type: Type, path: ValuePath) -> Any:
        """Return what stands for `value` in the model, or None if the value is faulty."""
        if isinstance(value, Html):
            # The body of an overwrite section is rendered already.
            return value
        origin, path_in_origin = self._source_map.of(path)
        file = origin.data.file
        location = origin.place(path_in_origin)
        locate: Place | None = partial(origin.place, path_in_origin)
        if not isinstance(value, str):
            keyword = "reference" if schema_type.content_type == "default" else "contentType"
            message = f"a value with a `{keyword}` must be a string, but this is {kind_of(value)}"
            self._report(codes.VIOLATE_SCHEMA.at(location, message))
            return None
        if schema_type.reference == "file":
            file = self._context.files.resolve(file, value)
            # Positions in the text are now positions in that file.
            locate = None
            value = self._read_reference(file, location)
            if value is None:
                return None
        match schema_type.content_type:
            case "markdown" if schema_type.extensions.get("x-markup") == "xref":
                self.types.append(signature(value, location, self._report))
                return self.types[-1]
            case "markdown":
                return self._markdown(split_front_matter(value)[1], file, locate)
            case "href" if value:
                url = self._context.markdown.fill(value.strip(), self._report, lambda: location)
                return self._href(url, file, location)
            case "file" if value:
                return self._file(value, file, location)
            case "compat" if value:
                embed = embed_of_property(value, location, schema_type.extensions.get("x-compat"))
                return Html(encode_placeholder(embed))
            case "xref" if value:
                self.required_uids.append((value, location))
        return value

    def _markdown(self, text: str, file: str, locate: Place | None) -> Html:
        if self._api_prose and self._api_prose.skips_markup and file == self._source_map.document.data.file:
            text = as_html_block(text)
        html = self._context.markdown.text(text, file, self._page_state, locate).render()
        return with_highlighted_code(html) if self._api_prose else html

    def _read_reference(self, file: str, location: Location) -> str | None:
        text = self._context.files.text(file, self._report, location)
        if text is None:
            advice = self._context.files.suggest(file)
            self._report(codes.REFERENCE_NOT_FOUND.at(location, f"there is no file `{file}`", advice))
        return text

    def _href(self, url: str, file: str, location: Location) -> str | None:
        if runs_a_script(url):
            self._report(codes.UNSAFE_LINK.at(location, "this address would run a script"))
            return None
        link = file_link(url, file, file, self._context.files.resolve, location)
        if not link:
            return url
        return Address(encode_placeholder(FileLink(link.target, link.suffix, url, location)))

    def _file(self, path: str, file: str, location: Location) -> str | None:
        if is_absolute(path) or runs_a_script(path):
            advice = "for an address, use the contentType `href`"
            self._report(codes.INVALID_RELATIVE_PATH.at(location, f"`{path}` is not a relative path", advice))
            return None
        target = self._context.files.resolve(file, path)
        return Address(encode_placeholder(FileLink(target, "", path, location, encoded=False)))
