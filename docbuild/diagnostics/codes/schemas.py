"""Finding codes for schemas, overwrite files and fragments."""

from docbuild.diagnostics.codes.code import error, suggestion, warning

VIOLATE_SCHEMA = error("ViolateSchema", "A document breaks its schema, or a schema cannot be used.")
QUESTIONABLE_SCHEMA = warning(
    "QuestionableSchema", "A schema can be used, but breaks its specification or has a keyword with no effect."
)
SCHEMA_SLIP = suggestion("SchemaSlip", "A schema has a misspelt keyword or a wrong value that changes no page.")
EMPTY_UID = warning("EmptyUid", "A `uid` property is empty, so it defines nothing.")
REFERENCE_NOT_FOUND = error("ReferenceNotFound", "A property with `reference: file` names no file.")
INVALID_RELATIVE_PATH = error("InvalidRelativePath", "A property of contentType `file` holds an absolute address.")
UNSAFE_LINK = error("UnsafeLink", "An address in YAML or metadata would run a script, and is left out.")
INVALID_OVERWRITE = error("InvalidOverwrite", "An overwrite section has no uid, or a value of the wrong shape.")
UNMATCHED_OVERWRITE_ITEM = warning(
    "UnmatchedOverwriteItem", "A list item in an overwrite section matches no item by its keys, and is dropped."
)
UID_FOUND_IN_MULTIPLE_ARTICLES = error(
    "UidFoundInMultipleArticles", "An overwrite section names a uid that several documents define."
)
INVALID_MARKDOWN_FRAGMENTS = warning("InvalidMarkdownFragments", "A `.yml.md` file does not fit its document.")
INVALID_YAML_CODE_BLOCK_LANGUAGE = warning(
    "InvalidYamlCodeBlockLanguage", "The block under a fragment's uid heading is not marked `yaml`."
)
