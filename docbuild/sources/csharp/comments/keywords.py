"""Where Microsoft's reference explains each keyword of C#."""

_BASE_URL = "https://learn.microsoft.com/dotnet/csharp/language-reference/"
_WITH_OWN_PAGE = (
    "abstract async base class const default event extern file get in init interface internal namespace null out"
    " override params private protected public readonly ref required sealed set static this unsafe using value"
    " virtual volatile where"
)
_BY_PAGE = {
    "builtin-types/bool": "bool true false",
    "builtin-types/char": "char",
    "builtin-types/enum": "enum",
    "builtin-types/floating-point-numeric-types": "decimal double float",
    "builtin-types/integral-numeric-types": "byte int long nint nuint sbyte short uint ulong ushort",
    "builtin-types/record": "record",
    "builtin-types/reference-types": "delegate dynamic object string",
    "builtin-types/struct": "struct",
    "builtin-types/void": "void",
    "operators/await": "await",
    "operators/is": "is",
    "operators/nameof": "nameof",
    "operators/new-operator": "new",
    "operators/operator-overloading": "operator",
    "operators/sizeof": "sizeof",
    "operators/stackalloc": "stackalloc",
    "operators/type-testing-and-cast": "as typeof",
    "operators/user-defined-conversion-operators": "explicit implicit",
    "operators/with-expression": "with",
    "statements/checked-and-unchecked": "checked unchecked",
    "statements/declarations": "scoped var",
    "statements/exception-handling-statements": "catch finally throw try",
    "statements/fixed": "fixed",
    "statements/iteration-statements": "do for foreach while",
    "statements/jump-statements": "break continue goto return",
    "statements/lock": "lock",
    "statements/selection-statements": "case else if switch",
    "statements/yield": "yield",
}

KEYWORD_URLS = {keyword: f"{_BASE_URL}keywords/{keyword}" for keyword in _WITH_OWN_PAGE.split()}
KEYWORD_URLS |= {keyword: _BASE_URL + page for page, keywords in _BY_PAGE.items() for keyword in keywords.split()}
