"""Finding codes for API reference that is made from C# source."""

from docbuild.diagnostics.codes.code import info, suggestion, warning

NO_API_SOURCE = suggestion(
    "NoApiSource",
    "An entry of `metadata` finds no C# source, or no type in it. If a TOC links to its output, this is a warning.",
)
NEEDS_COMPILER = warning(
    "NeedsCompiler", "An entry of `metadata` names a `.dll` or Visual Basic, which is not read."
)
INVALID_PROJECT = warning("InvalidProject", "A solution or project does not parse, or names a missing file.")
CSHARP_SYNTAX = warning(
    "CSharpSyntax",
    "A C# declaration does not parse, and is left out. A fault in a member's body changes no page, and is a "
    "suggestion.",
)
DUPLICATE_API_ITEM = warning("DuplicateApiItem", "Two C# declarations have one uid. The first is used.")
INVALID_XML_COMMENT = warning("InvalidXmlComment", "A C# comment is not well-formed XML, or its `include` fails.")
INVALID_CREF = warning("InvalidCref", "A `cref` in a C# comment names nothing, and is shown as text.")
CODE_NOT_FOUND = warning("CodeNotFound", "A `<code source>` in a C# comment names no file or region.")
UNRESOLVED_TYPES = info("UnresolvedTypes", "C# names types that are in no source, base library or xref map.")
