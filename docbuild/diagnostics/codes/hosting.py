"""Finding codes for hosts and publishing."""

from docbuild.diagnostics.codes.code import error, info, warning

HOST_LIMIT = warning("HostLimit", "The site is near or past a limit of its host.")
PUBLISH_FAILED = error("PublishFailed", "The target cannot be read or written, or the site may not be put there.")
BROKEN_EXTERNAL_LINK = warning("BrokenExternalLink", "A link to another site leads to no page.")
UNCHECKED_EXTERNAL_LINK = info("UncheckedExternalLink", "Another site did not say whether a link to it works.")
