"""Finding codes for the project and its files."""

from docbuild.diagnostics.codes.code import error, info, suggestion, warning

INVALID_CONFIG = error("InvalidConfig", "The config, or a file that it names, is missing or has the wrong shape.")
UNKNOWN_SETTING = warning(
    "UnknownSetting", "A key in the config is misspelt, or a key under `docbuild` is not a setting."
)
IGNORED_SETTING = info("IgnoredSetting", "The project asks for something that docbuild does not do.")
INVALID_GLOB = warning("InvalidGlob", "A file pattern can never match, as when it starts with `../`.")
NO_CONTENT = warning("NoContent", "No file matches `content`, so the site has no pages.")
NO_HOME_PAGE = suggestion("NoHomePage", "The site has no `index.html`.")
NO_HISTORY = warning("NoHistory", "`lastModified` is set, but git has no history, or only a part of it.")
UNKNOWN_VARIABLE = warning("UnknownVariable", "A `{{name}}` looks like a misspelt variable, and is shown as it is.")
CONTENT_AND_RESOURCE = warning("ContentAndResource", "A file is built and copied too. Links go to the page.")
UNREADABLE_FILE = error("UnreadableFile", "A file or folder cannot be read.")
INVALID_ENCODING = warning("InvalidEncoding", "A file is neither UTF-8 nor UTF-16, and was read as Windows-1252.")
OUTSIDE_REPOSITORY = error(
    "OutsideRepository", "Content names a file outside the repository and the folders that the config names."
)
INVALID_YAML_FILE = error("InvalidYamlFile", "A YAML document does not parse, or is not a mapping.")
DUPLICATE_KEY = warning("DuplicateKey", "A mapping in YAML or JSON has one key twice. The last value is used.")
UNKNOWN_CONTENT_TYPE = warning(
    "UnknownContentType",
    "A content file is of no known kind, or of a YamlMime type with no schema. It has no page.",
)
MISSING_YAML_MIME = warning("MissingYamlMime", "A YAML content file has no `### YamlMime:TYPE` line.")
DUPLICATE_OUTPUT_FILES = warning("DuplicateOutputFiles", "Two sources have one output path. The first is written.")
SOURCE_IN_OUTPUT = warning(
    "SourceInOutput", "The output folder holds Markdown that no build wrote. It is not built."
)
CANNOT_WRITE = error("CannotWrite", "A file cannot be written, lies outside the site, or would replace a source.")
TOO_DEEP = error(
    "TooDeep",
    "A file is nested too deeply, expands to too much text, or has code that takes too long to highlight.",
)
TOO_LARGE = error("TooLarge", "A file or an archive is larger than docbuild reads.")
SITE_LOCKED = error(
    "SiteLocked", "Another build of this project is running, and did not end while this one waited."
)
INTERNAL_ERROR = error("InternalError", "docbuild itself failed. This is a bug, or a worker process was ended.")
EDITOR_SETTINGS_KEPT = info(
    "EditorSettingsKept", "`init` left `.vscode/settings.json` alone, since rewriting it would lose a part of it."
)
PAGE_SKIPPED = info("PageSkipped", "A page was not built because of a fault reported in another file.")
