"""Finding codes for tables of contents."""

from docbuild.diagnostics.codes.code import error, warning

INVALID_TOC_FILE = error("InvalidTocFile", "A `toc.yml` does not parse, or is not a list of items.")
INVALID_MARKDOWN_TOC = error(
    "InvalidMarkdownToc", "A `toc.md` skips a heading level, or holds something other than headings."
)
INVALID_TOC_INCLUDE = error("InvalidTocInclude", "A TOC item embeds a TOC file that does not exist.")
CIRCULAR_TOC_INCLUSION = error("CircularTocInclusion", "TOC files embed one another in a circle.")
UNSUPPORTED_TOC_HREF_TYPE = error("UnsupportedTocHrefType", "A relative `tocHref` is not a TOC file.")
FOLDER_WITHOUT_TOC = warning("FolderWithoutToc", "A TOC item names a folder that has no TOC among the content.")
EMPTY_TOC_ITEM_NAME = warning("EmptyTocItemName", "A TOC item has no name, and its target has no title.")
UNKNOWN_TOC_KEY = warning("UnknownTocKey", "A key of a TOC looks misspelt, and has no effect.")
EMPTY_TOC_PATTERN = warning("EmptyTocPattern", "The pattern in a TOC item's `href` matches no page.")
EMPTY_TOC_ITEM_NODE = warning("EmptyTocItemNode", "A TOC has an empty item.")
