"""Make a readable name of a .NET uid that nothing defines, as Microsoft Learn shows one that it knows."""

from docbuild.system.lazy_regex import lazy_pattern

_API_UID = lazy_pattern(
    r"(?P<path>[A-Z]\w*(?:`\d)?(?:\.[\w#{}@,]+?(?:`{1,2}\d)?)+)(?:\((?P<parameters>.*)\)(?:~.*)?|(?P<overloads>\*))?"
)
_ARITY = lazy_pattern(r"`{1,2}(\d)$")
_QUALIFIER = lazy_pattern(r"(?:\w+\.)+")
_TYPE_PARAMETER = lazy_pattern(r"`{1,2}\d+")
# A uid does not say whether `A.B.C` is a type or a property, so that is told from the usual ways to name them.
_TYPE_NAME = lazy_pattern(r"I[A-Z][a-z].*|.+(?:Attribute|EventArgs|EventHandler|Exception)|.+`\d")
_NAMESPACE_NAME = lazy_pattern(
    r"[A-Z]{2}|System|Collections|ComponentModel|Controls|Core|Data|Diagnostics|Documents|Drawing|Forms|Generic"
    r"|Graphics|Http|Input|Json|Linq|Markup|Maui|Media|Net|Reflection|Tasks|Text|Threading|Windows|Xml"
)


def name_of_uid(uid: str, display_property: str = "name") -> str:
    """Give the `name`, `nameWithType` or `fullName` of an API. Any other uid is its own name."""
    parts = _API_UID.fullmatch(uid)
    if parts is None:
        return uid
    segments = parts["path"].split(".")
    is_member = parts["parameters"] is not None or bool(parts["overloads"]) or not _ends_in_a_type(segments)
    if segments[-1] in ("#ctor", "#cctor"):
        segments[-1] = segments[-2]
    # An explicit implementation of an interface's member has `#` for the dots in its name.
    names = [_with_type_parameters(segment).replace("#", ".") for segment in segments]
    wanted = display_property.lower()
    if wanted == "namewithtype" and is_member:
        names = names[-2:]
    elif wanted not in ("namewithtype", "fullname"):
        names = names[-1:]
    name = ".".join(names)
    if parts["parameters"] is None:
        return name
    return f"{name}({_parameter_list(parts['parameters'], qualified=wanted == 'fullname')})"


def _ends_in_a_type(segments: list[str]) -> bool:
    *_, parent, last = segments
    if "`" in parent or "``" in last or last.startswith("#"):
        return False
    is_below_a_vendor = len(segments) == 3 and segments[0] == "Microsoft"
    return is_below_a_vendor or bool(_TYPE_NAME.fullmatch(last) or _NAMESPACE_NAME.fullmatch(parent))


def _with_type_parameters(segment: str) -> str:
    """Write ``List`1`` as `List<T>`."""
    arity = _ARITY.search(segment)
    if arity is None:
        return segment
    count = int(arity[1])
    parameters = "T" if count == 1 else ",".join(f"T{number}" for number in range(1, count + 1))
    return f"{segment[: arity.start()]}<{parameters}>"


def _parameter_list(parameters: str, qualified: bool) -> str:
    if not qualified:
        parameters = _QUALIFIER.sub("", parameters)
    parameters = _TYPE_PARAMETER.sub("T", parameters)
    return parameters.replace("{", "<").replace("}", ">").replace("@", "").replace(",", ", ")
