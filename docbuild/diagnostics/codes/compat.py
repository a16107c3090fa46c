"""Finding codes for compatibility tables."""

from docbuild.diagnostics.codes.code import error, suggestion, warning

INVALID_COMPAT_DATA = error(
    "InvalidCompatData", "Compatibility data cannot be read, or breaks a rule of its format."
)
QUESTIONABLE_COMPAT_DATA = warning("QuestionableCompatData", "Compatibility data can be used, but is likely wrong.")
COMPAT_DATA_STYLE = suggestion("CompatDataStyle", "Compatibility data goes against the advice of its format.")
COMPAT_DATA_MISSING = error("CompatDataMissing", "A page needs MDN's data. `docbuild compat fetch` downloads it.")
COMPAT_FETCH_FAILED = error("CompatFetchFailed", "MDN's data cannot be downloaded, or fails its integrity check.")
COMPAT_FEATURE_NOT_FOUND = warning(
    "CompatFeatureNotFound",
    "A page asks for compatibility data without naming a feature, or names one that the data lacks.",
)
INVALID_COMPAT_MACRO = warning(
    "InvalidCompatMacro", "The arguments of `{{Compat}}` or a similar macro cannot be read, so it is shown as text."
)
UNKNOWN_BROWSER = warning(
    "UnknownBrowser", "A column or target names a browser that the compatibility data does not have."
)
COMPAT_STATUS_MISSING = warning(
    "CompatStatusMissing", "A badge asks for a Baseline or target status that its feature does not have."
)
SPECIFICATION_TITLES_MISSING = suggestion(
    "SpecificationTitlesMissing",
    "The package `web-specs` cannot be fetched or read, so specifications show as URLs.",
)
