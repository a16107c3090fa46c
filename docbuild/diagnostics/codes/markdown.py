"""Finding codes for Markdown."""

from docbuild.diagnostics.codes.code import error, suggestion, warning

INVALID_YAML_HEADER = warning("invalid-yaml-header", "Front matter is not a YAML mapping, and is dropped.")
MISPLACED_FRONT_MATTER = warning(
    "MisplacedFrontMatter",
    "What looks like front matter is shown as text. Far from the top of the file, this is a suggestion.",
)
UNCLOSED_MARKUP = warning(
    "UnclosedMarkup",
    "A comment, tag, element, formula or code fence has no end. If no text is hidden, this is a suggestion.",
)
SPACE_IN_LINK = warning(
    "SpaceInLink",
    "A link's address has a space in it, so the link is shown as text. If it names no file of the project, "
    "this is a suggestion.",
)
WIKI_PAGE_NOT_FOUND = suggestion("WikiPageNotFound", "A `[[wiki link]]` names no page, so it is shown as text.")
INVALID_CODE_OPTION = suggestion("InvalidCodeOption", "An option of a code block is misspelt or has a bad value.")
LARGE_TABLE = warning("LargeTable", "A table has too many cells, and is shown as text.")
INVALID_NOTE_SECTION = warning("invalid-note-section", "Text follows an alert's marker on the same line.")
INCLUDE_NOT_FOUND = warning("include-not-found", "An `[!include]` names no file.")
CIRCULAR_REFERENCE = warning("circular-reference", "An include or an xref template leads back to itself.")
CODESNIPPET_NOT_FOUND = warning("codesnippet-not-found", "A `[!code]` names a file or a tag that does not exist.")
UNKNOWN_LANGUAGE_CODE = warning(
    "unknown-language-code",
    "docbuild does not know how a snippet's language writes comments, so it looks for the tag in every style "
    "of comment.",
)
TAG_NOT_FOUND = error("tag-not-found", "A `[!notebook]` names no cell of the notebook.")
INVALID_TAB_GROUP = warning(
    "invalid-tab-group", "A tab group uses a tab id twice, or has some but not all of the ids of another group."
)
INVALID_IMAGE = error("invalid-image", "A `:::image` has a missing, unknown or malformed attribute.")
INVALID_VIDEO = error("invalid-video", "A `:::video` has a missing, unknown or malformed attribute.")
INVALID_CODE = warning("invalid-code", "A `:::code` selects nothing. With a bad attribute it is an error.")
INVALID_ZONE = warning("invalid-zone", "A `::: zone` has no end. With a bad attribute, or nested, it is an error.")
INVALID_MONIKER_RANGE = warning("invalid-moniker-range", "A `::: moniker` has no end, or no range.")
