"""The keys of the config's `metadata` section, which makes API reference from C# source."""

from docbuild.project.config.setting import FLAG, MAPPING, TEXT, TEXTS, Setting

_SOURCE = (
    Setting("files", "The patterns of solutions, projects or `.cs` files, from `src`.", TEXTS),
    Setting("exclude", "The patterns of the files to leave out.", TEXTS),
    Setting("src", "The folder where the patterns start.", TEXT),
    Setting("cwd", "The old name of `src`.", TEXT),
)

_ENTRY = (
    Setting("src", "The code to document.", TEXT, _SOURCE, "list"),
    Setting("output", "The folder of the API files.", TEXT),
    Setting("dest", "The folder of the API files within `output`.", TEXT),
    Setting("outputFormat", "The form of the API files.", {"enum": ["mref", "apiPage", "markdown"]}),
    Setting("filter", "A file of rules for which items and attributes appear.", TEXT),
    Setting("disableDefaultFilter", "Leave out the built-in filter rules.", FLAG),
    Setting("includePrivateMembers", "Also document private and internal items.", FLAG),
    Setting("includeExplicitInterfaceImplementations", "Also document explicit implementations.", FLAG),
    Setting("globalNamespaceId", "A name for the global namespace. Without it, its types get no page.", TEXT),
    Setting("properties", "MSBuild properties, such as `TargetFramework` and `DefineConstants`.", MAPPING),
    Setting("namespaceLayout", "How the TOC lists namespaces.", {"enum": ["flattened", "nested"]}),
    Setting("memberLayout", "Whether members have pages of their own.", {"enum": ["samePage", "separatePages"]}),
    Setting(
        "categoryLayout",
        "How the TOC of `apiPage` and `markdown` groups types by their kind.",
        {"enum": ["flattened", "nested", "none"]},
    ),
    Setting("enumSortOrder", "The order of an enum's members.", {"enum": ["alphabetic", "declaringOrder"]}),
    Setting("shouldSkipMarkup", "Do not read comments as Markdown.", FLAG),
    Setting("useClrTypeNames", "Write `Int32` for `int`, and so on.", FLAG),
    Setting("disableGitFeatures", "Make no links to the source.", FLAG),
    Setting("codeSourceBasePath", "Where the paths in `<code source>` start.", TEXT),
    Setting("references", "Libraries that loose `.cs` files use. They are not read."),
    Setting("noRestore", "It has no effect, since nothing is restored.", FLAG),
    Setting("allowCompilationErrors", "It has no effect, since an error costs only its own item.", FLAG),
)

METADATA = Setting("metadata", "API reference to make from C# source.", members=_ENTRY, repeat="list")
