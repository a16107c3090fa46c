"""Describe an API's security schemes, and which of them an operation needs."""

from docbuild.diagnostics import codes
from docbuild.diagnostics.suggest import did_you_mean
from docbuild.pages.reference.constraints import labelled
from docbuild.pages.reference.descriptions import code, words
from docbuild.pages.reference.rest.api import Api
from docbuild.pages.reference.rest.node import Node
from docbuild.pages.reference.type_words import View
from docbuild.system.serialization import Html

_URL_FIELDS = (
    "authorizationUrl", "deviceAuthorizationUrl", "tokenUrl", "refreshUrl", "openIdConnectUrl", "oauth2MetadataUrl",
)  # fmt: skip


def _schemes(api: Api) -> Node:
    if api.top.has("securityDefinitions"):
        return (api.top / "securityDefinitions").followed()
    return ((api.top / "components").followed() / "securitySchemes").followed()


def describe_schemes(api: Api) -> list[View]:
    return [_scheme(api, name, node) for name, node in _schemes(api).members() if isinstance(node.value, dict)]


def _scheme(api: Api, name: str, node: Node) -> View:
    flows = list((node / "flows").objects())
    sent_as = (
        api.say("{0} in the {1}", code(node.text("name")), words(node.text("in"))) if node.text("name") else ""
    )
    type_words = filter(None, map(node.text, ("type", "scheme", "bearerFormat", "flow")))
    view = _flow(node)
    view["facts"] = labelled({"Sent as": sent_as}) + view["facts"]
    return view | {
        "name": name,
        "type": words(" ".join(type_words)),
        "description": api.description(node),
        "badges": ["deprecated"] if node.is_true("deprecated") else [],
        "groups": [{"lead": code(flow_name), "entries": [_flow(flow)]} for flow_name, flow in flows],
    }


def _flow(node: Node) -> View:
    """Describe the URLs and scopes of an OAuth flow. In Swagger, the scheme itself holds them."""
    urls = [f"{code(node.text(key))} ({key})" for key in _URL_FIELDS if node.text(key)]
    scopes = [{"value": code(scope), "note": words(text.own_text())} for scope, text in (node / "scopes").members()]
    return {"facts": labelled({"Addresses": "<br>".join(urls)}), "choices": scopes}


def describe_requirements(api: Api, owner: Node) -> Html:
    """Word the `security` of an operation or of the file, as in "`key` or `oauth` (read)"."""
    requirements = (owner / "security").followed()
    if requirements.value == []:
        return api.say("none")
    alternatives = []
    for _, requirement in requirements.objects():
        needed = [_needed_scheme(api, requirement, name) for name in requirement.keys()]  # noqa: SIM118
        alternatives.append(api.say.both(needed) or api.say("none"))
    return api.say.either(alternatives)


def _needed_scheme(api: Api, requirement: Node, name: str) -> str:
    schemes = _schemes(api)
    # OpenAPI 3.2 may name a scheme by a URI.
    if not schemes.has(name) and "#" not in name and "/" not in name:
        place = (requirement / name).locate(key=True)
        message = f"there is no security scheme `{name}`"
        api.report(codes.OPENAPI_SLIP.at(place, message, did_you_mean(name, schemes.keys())))
    scopes = ", ".join(requirement.texts(name))
    return f"{code(name)} ({words(scopes)})" if scopes else code(name)
