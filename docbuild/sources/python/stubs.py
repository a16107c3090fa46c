"""Join a stub file with its source. Types come from the stub, and prose from the source."""

from msgspec.structs import replace

from docbuild.sources.python.model import Definition, Signature


def merge_stub(source: Definition, stub: Definition) -> None:
    """Add a stub's declaration to the definition of the same name."""
    source.docstring = source.docstring or stub.docstring
    source.decorators += [written for written in stub.decorators if written not in source.decorators]
    if source.kind == stub.kind and source.kind in ("module", "class"):
        _merge_members(source, stub)
    elif stub.kind == "function" and source.kind in ("function", "attribute"):
        # The source may make a function by a call, such as `partial(...)`.
        source.kind = "function"
        real = source.signature
        source.overloads = [_with_defaults(overload, real) for overload in stub.overloads]
        if stub.signature and not (stub.overloads and real):
            source.signature = _with_defaults(stub.signature, real)
        source.scope = stub.scope
    elif source.kind in ("attribute", "property") and stub.kind != "class" and stub.annotation:
        source.annotation = stub.annotation
        source.scope = stub.scope


def _merge_members(source: Definition, stub: Definition) -> None:
    if stub.exports is not None and source.exports is None:
        source.exports = stub.exports
    source.wildcards += [module for module in stub.wildcards if module not in source.wildcards]
    if stub.bases and stub.scope == source.scope:
        source.bases = stub.bases
    for name, declared in stub.members.items():
        member = source.members.get(name)
        if member is None or (member.kind == "attribute" and declared.kind in ("class", "type alias")):
            source.members[name] = declared
        elif declared.kind == "import":
            member.labels += [label for label in declared.labels if label == "re-export"]
        elif member.kind == "import":
            member.stub = declared
        else:
            merge_stub(member, declared)


def _with_defaults(declared: Signature, real: Signature | None) -> Signature:
    """Replace each default that a stub writes as `...` by the real one."""
    defaults = {parameter.name: parameter.default for parameter in real.parameters} if real else {}
    parameters = [
        replace(parameter, default=defaults.get(parameter.name) or "...")
        if parameter.default == "..."
        else parameter
        for parameter in declared.parameters
    ]
    return replace(declared, parameters=parameters)
