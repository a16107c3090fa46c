"""Describe where an API or one of its operations is served."""

from docbuild.pages.reference.descriptions import code, inline, words
from docbuild.pages.reference.rest.api import Api
from docbuild.pages.reference.rest.node import Node
from docbuild.system.serialization import Html


def servers_of(api: Api, owner: Node) -> Html:
    """Describe the servers that the file, a path or an operation states for itself."""
    lines: list[str] = [*_swagger_urls(api.top, owner)]
    lines += [describe_server(api, server) for _, server in (owner / "servers").objects()]
    return Html("<br>".join(lines))


def _swagger_urls(top: Node, owner: Node) -> list[Html]:
    host = top.text("host")
    url = host + top.text("basePath")
    schemes = owner.texts("schemes")
    if host and schemes:
        return [code(f"{scheme}://{url}") for scheme in schemes]
    pieces = [code(url)] if url and owner == top else []
    if schemes:
        pieces.append(words(f"({', '.join(schemes)})"))
    return [Html(" ".join(pieces))] if pieces else []


def describe_server(api: Api, server: Node) -> Html:
    pieces = [code(server.text("url"))]
    if server.text("name"):
        pieces.append(Html(f"<strong>{words(server.text('name'))}</strong>"))
    pieces.append(inline(api.description(server)))
    variables = [_variable(api, name, variable) for name, variable in (server / "variables").members()]
    listed = f"<ul>{''.join(variables)}</ul>" if variables else ""
    return Html(" ".join(pieces) + listed)


def _variable(api: Api, name: str, variable: Node) -> str:
    default = variable.text("default")
    values: list[str] = [f"{code(default)} ({api.say('default')})"] if variable.has("default") else []
    values += [code(value) for value in variable.texts("enum") if value != default]
    return f"<li>{code('{' + name + '}')}: {api.say.either(values)}. {inline(api.description(variable))}</li>"
