"""Finding codes for translated sites."""

from docbuild.diagnostics.codes.code import warning

TRANSLATION_FOLDER_NOT_FOUND = warning("TranslationFolderNotFound", "The folder of a language does not exist.")
TRANSLATION_MISMATCH = warning(
    "TranslationMismatch", "A part of a translated YAML document matches nothing in its original, and is left out."
)
