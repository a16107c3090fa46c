"""Finding codes for templates."""

from docbuild.diagnostics.codes.code import error, info, warning

NO_TEMPLATE = warning("UnknownContentTypeForTemplate", "No template renders a page's `documentType`.")
TEMPLATE_ERROR = error("ApplyTemplateRendererError", "A template has a syntax fault, or failed on a page.")
SCRIPT_ERROR = error("ApplyTemplatePreprocessorError", "A template's script threw, or ran out of time or memory.")
SCRIPT_NOT_RUN = warning("ScriptNotRun", "A template's script does not parse, or `docbuild[js]` is not installed.")
SCRIPT_MESSAGE = warning(
    "ScriptMessage", "A template's script wrote to `console`. The method that it called sets the severity."
)
XREF_TEMPLATE_NOT_FOUND = warning("XrefTemplateNotFound", "The `template` of an `<xref>` is in no template folder.")
TEMPLATE_PART_NOT_FOUND = info("TemplatePartNotFound", "A template folder, partial or master page does not exist.")
MASTER_NOT_APPLIED = warning("MasterNotApplied", "A master page has a fault, so pages lack what it adds.")
UNREADABLE_INCLUDE = warning("UnreadableInclude", "The pattern of an `{{!include}}` cannot be read.")
IGNORED_THEME_FILE = info("IgnoredThemeFile", "A template file, or a part of it, works only in DocFX's own theme.")
INVALID_MATH = warning("InvalidMath", "A formula cannot be turned into MathML, and is shown as written.")
SEARCH_INDEX_FAILED = warning("SearchIndexFailed", "The search index could not be made, so the site has no search.")
