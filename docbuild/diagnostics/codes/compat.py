"""Finding codes for compatibility tables."""

from docbuild.diagnostics.codes.code import define, error, warning
from docbuild.diagnostics.finding import Severity

INVALID_COMPAT_DATA = error(
    "InvalidCompatData", "Compatibility data cannot be read, or breaks a rule of its format."
)
QUESTIONABLE_COMPAT_DATA = warning("QuestionableCompatData", "Compatibility data can be used, but is likely wrong.")
COMPAT_DATA_STYLE = define(
    "CompatDataStyle", Severity.SUGGESTION, "Compatibility data goes against the advice of its format."
)
COMPAT_DATA_MISSING = error("CompatDataMissing", "A page needs MDN's data. `docbuild compat fetch` downloads it.")
COMPAT_FETCH_FAILED = error("CompatFetchFailed", "MDN's data cannot be downloaded, or fails its integrity check.")
COMPAT_FEATURE_NOT_FOUND = warning("CompatFeatureNotFound", "A page names no feature, or one that the data lacks.")
INVALID_COMPAT_MACRO = warning(
    "InvalidCompatMacro", "The arguments of a `{{Compat}}` cannot be read. It stays text."
)
UNKNOWN_BROWSER = warning("UnknownBrowser", "A column or target names no browser of the compatibility data.")
