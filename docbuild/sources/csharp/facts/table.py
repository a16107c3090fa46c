"""Read the tables of the base library and of well-known packages."""

import gzip
import re
from collections import Counter
from functools import cache
from pathlib import Path
from typing import NamedTuple

from docbuild.sources.csharp.syntax.model import Kind

TABLE_FILE = Path(__file__).with_name("base_library.tsv.gz")
_PACKAGES_FILE = Path(__file__).with_name("packages.txt")

# A type's namespace, its name and the number of its type parameters.
TypeKey = tuple[str, str, int]


class LibraryType(NamedTuple):
    kind: str
    # `runtime`, or `package` for the types of ASP.NET Core and Microsoft.Extensions.
    library: str
    # The type with its bases and members as one line of C#, which is parsed only if it is needed.
    signature: str


@cache
def base_library() -> dict[TypeKey, LibraryType]:
    types = {}
    for row in gzip.decompress(TABLE_FILE.read_bytes()).decode().split("\n")[:-1]:
        namespace, name, arity, kind, library, signature = row.split("\t")
        types[namespace, name, int(arity)] = LibraryType(kind, library, signature)
    return types


@cache
def package_types() -> dict[tuple[str, str], Kind]:
    """Return the kind of each well-known type of a package, by its namespace and name."""
    types = {}
    text = re.sub(r"(?m)^#.*", "", _PACKAGES_FILE.read_text("utf-8"))
    for namespace, names in re.findall(r"(?m)^(\S+):((?:.|\n )*)", text):
        for name in names.split():
            types[namespace, name.removesuffix("?")] = Kind.STRUCT if name.endswith("?") else kind_by_name(name)
    return types


@cache
def usual_struct_names() -> set[str]:
    """Return the names, such as `Color`, that several well-known packages give to a struct."""
    counts = Counter(name for (_, name), kind in package_types().items() if kind is Kind.STRUCT)
    return {name for name, count in counts.items() if count > 1}


def kind_by_name(name: str) -> Kind:
    """Tell an interface from a class by .NET's custom of naming."""
    return Kind.INTERFACE if re.match(r"I[A-Z](?![A-Z]*\Z)", name) else Kind.CLASS
