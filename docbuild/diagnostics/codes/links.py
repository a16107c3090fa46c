"""Finding codes for links and cross references."""

from docbuild.diagnostics.codes.code import info, warning

INVALID_FILE_LINK = warning("InvalidFileLink", "A link names no content or resource file. It stays as written.")
INVALID_BOOKMARK = warning(
    "InvalidBookmark", "The page that a link leads to has no heading or anchor with the link's `#fragment`."
)
UID_NOT_FOUND = warning("UidNotFound", "A cross reference names a uid that no page or xref map defines.")
DUPLICATE_UIDS = warning(
    "DuplicateUids", "A uid is defined twice. Links lead to the source whose path sorts first."
)
XREF_PROPERTY_NOT_STRING = warning(
    "ReferencedXrefPropertyNotString", "The property chosen as a cross reference's text is not a string."
)
AMBIGUOUS_XREF = warning("AmbiguousXref", "An `<xref>` has both `href` and `uid`. `href` is used.")
XREF_MAP_UNAVAILABLE = warning("XrefMapUnavailable", "An xref map cannot be read, so its uids are unknown.")
XREF_MAP_STALE = info("XrefMapStale", "An xref map could not be downloaded, and an earlier copy was used.")
