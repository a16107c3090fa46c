"""Finding codes for hosts and publishing."""

from docbuild.diagnostics.codes.code import error, info, suggestion, warning

HOST_LIMIT = warning("HostLimit", "The site is near or past a limit of its host.")
PATHS_DIFFER_IN_CASE = suggestion(
    "PathsDifferInCase", "Two output paths differ only in letter case. On Netlify this is a warning."
)
FILE_IN_USE = warning("FileInUse", "An old output file is open in another program. A later build removes it.")
GIT_LFS_POINTER = warning("GitLfsPointer", "A copied file is only Git LFS's pointer to its content.")
INVALID_SITEMAP_VALUE = warning("InvalidSitemapValue", "A `sitemap` setting has a value that crawlers reject.")
PUBLISH_FAILED = error("PublishFailed", "The target cannot be read or written, or the site may not be put there.")
BROKEN_EXTERNAL_LINK = warning("BrokenExternalLink", "A link to another site leads to no page.")
UNCHECKED_EXTERNAL_LINK = info("UncheckedExternalLink", "Another site did not say whether a link to it works.")
