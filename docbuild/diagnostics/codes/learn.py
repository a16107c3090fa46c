"""Finding codes for the repositories of Microsoft Learn."""

from docbuild.diagnostics.codes.code import info, warning

LEARN_REPOSITORY = info("LearnRepository", "The project is a Microsoft Learn repository, but `--learn` is off.")
LEARN_PREFIX = info(
    "LearnPrefix",
    "docbuild had to guess how the docset's URLs start, or could not. `docbuild.learn.prefix` sets that.",
)
MISSING_REPOSITORY = warning("MissingRepository", "Pages use files of a dependent repository that is not there.")
INVALID_REDIRECTION = warning("InvalidRedirection", "An entry of a redirection file cannot be used.")
REDIRECTION_CONFLICT = warning(
    "RedirectionConflict", "A redirected file still exists, is redirected twice, or has the URL of another page."
)
CIRCULAR_REDIRECTION = warning("CircularRedirection", "Redirections lead to one another in a circle.")
UNUSABLE_MONIKERS = warning("UnusableMonikers", "A moniker range cannot be read, or leaves a file no version.")
OVERLAPPING_MONIKERS = warning("OverlappingMonikers", "Two files have the same URL in the same version.")
