"""Every finding code. One that DocFX also has keeps DocFX's spelling, which is why the styles differ."""

from dataclasses import dataclass

from docbuild.diagnostics.finding import Finding, FindingError, Location, Severity

ALL: dict[str, "Code"] = {}


@dataclass(frozen=True)
class Code:
    name: str
    severity: Severity
    explanation: str

    def at(self, location: Location | None, message: str, help: str | None = None) -> Finding:
        return Finding(self.severity, self.name, message, location, help)

    def error(self, location: Location | None, message: str, help: str | None = None) -> Finding:
        """The finding as an error, for the faults of this kind that DocFX fails the build on."""
        return Finding(Severity.ERROR, self.name, message, location, help)

    def exception(self, location: Location | None, message: str, help: str | None = None) -> FindingError:
        return FindingError(self.at(location, message, help))


def _define(severity: Severity, name: str, explanation: str) -> Code:
    ALL[name] = Code(name, severity, explanation)
    return ALL[name]


def _error(name: str, explanation: str) -> Code:
    return _define(Severity.ERROR, name, explanation)


def _warning(name: str, explanation: str) -> Code:
    return _define(Severity.WARNING, name, explanation)


def _info(name: str, explanation: str) -> Code:
    return _define(Severity.INFO, name, explanation)


# The project and its files
INVALID_CONFIG = _error("InvalidConfig", "The config, or a file that it names, is missing or has the wrong shape.")
UNKNOWN_SETTING = _warning("UnknownSetting", "A key under `docbuild` in the config is not a setting.")
IGNORED_SETTING = _info("IgnoredSetting", "The project asks for something that docbuild does not do.")
INVALID_GLOB = _warning("InvalidGlob", "A file pattern can match nothing. To leave the folder, use `src`.")
NO_CONTENT = _warning("NoContent", "No file matches `content`, so the site has no pages.")
CONTENT_AND_RESOURCE = _warning("ContentAndResource", "A file is built and copied too. Links go to the page.")
UNREADABLE_FILE = _error("UnreadableFile", "A file or folder cannot be read.")
INVALID_ENCODING = _warning("InvalidEncoding", "A file is neither UTF-8 nor UTF-16, and was read as Windows-1252.")
OUTSIDE_REPOSITORY = _error(
    "OutsideRepository", "Content names a file outside the repository and the folders that the config names."
)
INVALID_YAML_FILE = _error("InvalidYamlFile", "A YAML document does not parse, or is not a mapping.")
DUPLICATE_KEY = _warning("DuplicateKey", "A YAML mapping has one key twice. The last value is used.")
UNKNOWN_CONTENT_TYPE = _warning(
    "UnknownContentType",
    "A content file is of no known kind, or of a YamlMime type with no schema. It has no page.",
)
MISSING_YAML_MIME = _warning("MissingYamlMime", "A YAML content file has no `### YamlMime:TYPE` line.")
DUPLICATE_OUTPUT_FILES = _warning("DuplicateOutputFiles", "Two sources have one output path. The first is written.")
SOURCE_IN_OUTPUT = _warning(
    "SourceInOutput", "The output folder holds Markdown that no build wrote. It is not built."
)
CANNOT_WRITE = _error("CannotWrite", "A file cannot be written, lies outside the site, or would replace a source.")
TOO_DEEP = _error("TooDeep", "A file nests values, includes or templates more deeply than can be built.")
TOO_LARGE = _error("TooLarge", "A file or an archive is larger than docbuild reads.")
SITE_LOCKED = _error("SiteLocked", "Another build of this project did not end in time.")
INTERNAL_ERROR = _error("InternalError", "docbuild itself failed. This is a bug, or a worker process was ended.")
EDITOR_SETTINGS_KEPT = _info("EditorSettingsKept", "`init` would have lost a part of `.vscode/settings.json`.")
PAGE_SKIPPED = _info("PageSkipped", "A page was not built because of a fault reported in another file.")

# Schemas, overwrite files and fragments
VIOLATE_SCHEMA = _error("ViolateSchema", "A document breaks its schema, or a schema cannot be used.")
QUESTIONABLE_SCHEMA = _warning(
    "QuestionableSchema", "A schema breaks DocFX Document Schema v1.0 in a way that still lets it be used."
)
EMPTY_UID = _warning("EmptyUid", "A `uid` property is empty, so it defines nothing.")
REFERENCE_NOT_FOUND = _error("ReferenceNotFound", "A property with `reference: file` names no file.")
INVALID_RELATIVE_PATH = _error("InvalidRelativePath", "A property of contentType `file` holds an absolute address.")
UNSAFE_LINK = _error("UnsafeLink", "An address in YAML or metadata would run a script, and is left out.")
INVALID_OVERWRITE = _error("InvalidOverwrite", "An overwrite section has no uid, or a value of the wrong shape.")
UNMATCHED_OVERWRITE_ITEM = _warning(
    "UnmatchedOverwriteItem", "A list item in an overwrite section matches no item by its keys, and is dropped."
)
UID_FOUND_IN_MULTIPLE_ARTICLES = _error(
    "UidFoundInMultipleArticles", "An overwrite section names a uid that several documents define."
)
INVALID_MARKDOWN_FRAGMENTS = _warning("InvalidMarkdownFragments", "A `.yml.md` file does not fit its document.")
INVALID_YAML_CODE_BLOCK_LANGUAGE = _warning(
    "InvalidYamlCodeBlockLanguage", "The block under a fragment's uid heading is not marked `yaml`."
)

# Links and cross references
INVALID_FILE_LINK = _warning("InvalidFileLink", "A link names no content or resource file. It stays as written.")
INVALID_BOOKMARK = _warning(
    "InvalidBookmark", "A link's `#fragment` is no id or name in the page that it leads to."
)
UID_NOT_FOUND = _warning("UidNotFound", "A cross reference names a uid that no page or xref map defines.")
DUPLICATE_UIDS = _warning("DuplicateUids", "A uid is defined twice. The source path that sorts first wins.")
XREF_PROPERTY_NOT_STRING = _warning(
    "ReferencedXrefPropertyNotString", "The property chosen as a cross reference's text is not a string."
)
AMBIGUOUS_XREF = _warning("AmbiguousXref", "An `<xref>` has both `href` and `uid`. `href` is used.")
XREF_MAP_UNAVAILABLE = _warning("XrefMapUnavailable", "An xref map cannot be read, so its uids are unknown.")
XREF_MAP_STALE = _info("XrefMapStale", "An xref map could not be downloaded, and an earlier copy was used.")

# Tables of contents
INVALID_TOC_FILE = _error("InvalidTocFile", "A `toc.yml` does not parse, or is not a list of items.")
INVALID_MARKDOWN_TOC = _error("InvalidMarkdownToc", "A `toc.md` skips a level or holds something but headings.")
INVALID_TOC_INCLUDE = _error("InvalidTocInclude", "A TOC item embeds a TOC file that does not exist.")
CIRCULAR_TOC_INCLUSION = _error("CircularTocInclusion", "TOC files embed one another in a circle.")
UNSUPPORTED_TOC_HREF_TYPE = _error("UnsupportedTocHrefType", "A relative `tocHref` is not a TOC file.")
FOLDER_WITHOUT_TOC = _warning("FolderWithoutToc", "A TOC item names a folder that has no TOC among the content.")
EMPTY_TOC_ITEM_NAME = _warning("EmptyTocItemName", "A TOC item has no name, and its target has no title.")
EMPTY_TOC_ITEM_NODE = _warning("EmptyTocItemNode", "A TOC has an empty item.")

# Markdown
INVALID_YAML_HEADER = _warning("invalid-yaml-header", "Front matter is not a YAML mapping, and is dropped.")
INVALID_NOTE_SECTION = _warning("invalid-note-section", "Text follows an alert's marker on the same line.")
INCLUDE_NOT_FOUND = _warning("include-not-found", "An `[!include]` names no file.")
CIRCULAR_REFERENCE = _warning("circular-reference", "An include or an xref template leads back to itself.")
CODESNIPPET_NOT_FOUND = _warning("codesnippet-not-found", "A `[!code]` names a file or a tag that does not exist.")
UNKNOWN_LANGUAGE_CODE = _warning(
    "unknown-language-code", "A snippet's language has no known comment style, so every style is tried for its tag."
)
TAG_NOT_FOUND = _error("tag-not-found", "A `[!notebook]` names no cell of the notebook.")
INVALID_TAB_GROUP = _warning("invalid-tab-group", "A tab group repeats an id, or shares only some with another.")
INVALID_IMAGE = _error("invalid-image", "A `:::image` has a missing, unknown or malformed attribute.")
INVALID_VIDEO = _error("invalid-video", "A `:::video` has a missing, unknown or malformed attribute.")
INVALID_CODE = _warning("invalid-code", "A `:::code` selects nothing. With a bad attribute it is an error.")
INVALID_ZONE = _warning("invalid-zone", "A `::: zone` has no end. With a bad attribute, or nested, it is an error.")
INVALID_MONIKER_RANGE = _warning("invalid-moniker-range", "A `::: moniker` has no end, or no range.")

# Templates
NO_TEMPLATE = _warning("UnknownContentTypeForTemplate", "No template renders a page's `documentType`.")
TEMPLATE_ERROR = _error("ApplyTemplateRendererError", "A template has a syntax fault, or failed on a page.")
SCRIPT_ERROR = _error("ApplyTemplatePreprocessorError", "A template's script threw, or ran out of time or memory.")
SCRIPT_NOT_RUN = _warning("ScriptNotRun", "A template's script does not parse, or `docbuild[js]` is not installed.")
SCRIPT_MESSAGE = _warning("ScriptMessage", "A template's script wrote to `console`, at that severity.")
XREF_TEMPLATE_NOT_FOUND = _warning(
    "XrefTemplateNotFound", "The `template` of an `<xref>` is in no template folder."
)
TEMPLATE_PART_NOT_FOUND = _info("TemplatePartNotFound", "A template folder, partial or master page does not exist.")
IGNORED_THEME_FILE = _info("IgnoredThemeFile", "A template file overrides a part of DocFX's own theme.")
INVALID_MATH = _warning("InvalidMath", "A formula cannot be turned into MathML, and is shown as written.")
SEARCH_INDEX_FAILED = _warning(
    "SearchIndexFailed", "The search index could not be made, so the site has no search."
)

# Hosts and publishing
HOST_LIMIT = _warning("HostLimit", "The site is near or past a limit of its host.")
PUBLISH_FAILED = _error("PublishFailed", "The target cannot be read or written, or the site may not be put there.")
BROKEN_EXTERNAL_LINK = _warning("BrokenExternalLink", "A link to another site leads to no page.")
UNCHECKED_EXTERNAL_LINK = _info("UncheckedExternalLink", "Another site did not say whether a link to it works.")

# Compatibility tables
INVALID_COMPAT_DATA = _error(
    "InvalidCompatData", "Compatibility data cannot be read, or breaks a rule of its format."
)
QUESTIONABLE_COMPAT_DATA = _warning(
    "QuestionableCompatData", "Compatibility data can be used, but is likely wrong."
)
COMPAT_DATA_STYLE = _define(
    Severity.SUGGESTION, "CompatDataStyle", "Compatibility data goes against the advice of its format."
)
COMPAT_DATA_MISSING = _error("CompatDataMissing", "A page needs MDN's data. `docbuild compat fetch` downloads it.")
COMPAT_FETCH_FAILED = _error("CompatFetchFailed", "MDN's data cannot be downloaded, or fails its integrity check.")
COMPAT_FEATURE_NOT_FOUND = _warning("CompatFeatureNotFound", "A page names no feature, or one that the data lacks.")
INVALID_COMPAT_MACRO = _warning(
    "InvalidCompatMacro", "The arguments of a `{{Compat}}` cannot be read. It stays text."
)
UNKNOWN_BROWSER = _warning("UnknownBrowser", "A column or target names no browser of the compatibility data.")

# Schema reference pages and REST pages
REMOTE_REFERENCE = _info("RemoteReference", "A `$ref` leads to the network. It is not fetched, and checks nothing.")
INVALID_OPENAPI = _error("InvalidOpenApi", "A Swagger or OpenAPI file does not parse, or has the wrong shape.")

# The rules of JSON Compact Schema, which are their own codes
_RULE_ERRORS = {
    "document": "A schema is not one JSON object, or repeats a key.",
    "dialect": "`$schema` names no dialect that can be used here.",
    "namespace": "An entry of a namespace is neither a type nor a namespace.",
    "empty-namespace": 'A declaration stands beside a top-level `type` or beside `""`, and belongs inside `""`.',
    "identifier": "A name is not ASCII letters, digits and `_`, or starts with a digit.",
    "reserved": "A type or namespace has the name of a keyword.",
    "name": "`name` is no identifier, or differs from the type's key.",
    "root": "`$root` names no type or stands beside `type`, or the top-level `type` is a union.",
    "root-implied": "A schema has no single type to judge a document by. Add `$root`, or pass `--type`.",
    "type": "A schema has no `type` or an unknown one, or a value is not the object that it should be.",
    "primitive": "A value is not the string, number, boolean or null that it should be.",
    "ref": "A `$ref` does not have the form `#/Namespace/Type`, or names something that is no type.",
    "ref-order": "References or unions lead back to themselves with no object, array or map between.",
    "ref-siblings": "A constraint stands beside `$ref`.",
    "inline": "An object, or an array or map within another, must be declared and referred to.",
    "union": "A union is malformed, or none of its members accepts a value.",
    "discriminator": "The property that tells a union's members apart has the value of none of them.",
    "properties": "`properties` is not a mapping, or is not on an object.",
    "required": "`required` is malformed, or a document lacks a required property.",
    "additionalProperties": "`additionalProperties` is malformed, or a document has a key that it forbids.",
    "array": "`items` is missing or misplaced, or a value is not a list.",
    "map": "`values` is missing or misplaced, or a value is not a mapping with identifiers as keys.",
    "abstract": "An abstract type is used for something other than `$extends`.",
    "extends": "`$extends` does not name one abstract type, or leads back to itself.",
    "redefine": "A type restates an inherited property, other than to give it a `const`.",
    "const": "`const` does not fit its type, or a value differs from it.",
    "enum": "`enum` does not fit its type, or a value is not in it.",
    "maxLength": "`maxLength` is malformed, or a string is longer.",
    "pattern": "`pattern` does not compile, or a string does not match it.",
    "format": "`format` is not a string, or a value does not have that format.",
    "description": "`description` is not a string.",
    "examples": "`examples` is not a list, or an example is malformed.",
    "unit": "`unit` is not a string, or is not on a number.",
    "altnames": "`altnames` does not map purposes to strings.",
    "altnames-json": "Two properties have one key in documents.",
    "altsymbols": "`altsymbols` does not map purposes to the values of an `enum`.",
    "docfx-type": "The root of a page type is not an object or a union of objects.",
    "docfx-keywords": "`contentType`, `reference`, `mergeType`, `tags` or `xrefProperties` is malformed.",
    "compat-meaning": "A JSON Schema breaks its draft, or a document breaks a keyword that JSON-CS lacks.",
}
_RULE_WARNINGS = {
    "trailing-comma": "A schema has a comma before a closing bracket. It is skipped.",
    "comment": "A JSON schema has a comment. It is skipped.",
    "required-unknown": "`required` names no property. The entry is dropped.",
    "ref-unresolved": "A `$ref` names nothing that exists. The value is not checked.",
    "union-list": "A list stands where a schema should. It is read as a union.",
    "type-nested": "`type` holds a whole array or map schema. It is read as that schema.",
    "not-compact": "A schema uses a part of JSON Schema that JSON-CS lacks. A JSON-CS file does not enforce it.",
    "unknown-keyword": "A type has a key that is no keyword. It is ignored.",
    "format-unknown": "A `format` is unknown or does not fit the type. It is not enforced.",
    "wide-number": "A 64- or 128-bit format is on a number, which many JSON readers would round.",
    "bare-example": "An example is not an object with `value`. It is taken as the value.",
    "bad-example": "An example or `default` breaks its own schema.",
}
RULES = {name: _error(name, meaning) for name, meaning in _RULE_ERRORS.items()} | {
    name: _warning(name, meaning) for name, meaning in _RULE_WARNINGS.items()
}
