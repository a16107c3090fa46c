"""Put the page of an API together."""

import posixpath
import re
from typing import Any

from docbuild.links.uids import anchor_of
from docbuild.pages.model import Page, Summary
from docbuild.pages.reference.constraints import labelled
from docbuild.pages.reference.context import ReferenceContext
from docbuild.pages.reference.descriptions import web_link, words
from docbuild.pages.reference.rest.api import Api
from docbuild.pages.reference.rest.field_check import FieldCheck
from docbuild.pages.reference.rest.headings import headings_of
from docbuild.pages.reference.rest.messages import Messages
from docbuild.pages.reference.rest.node import Node
from docbuild.pages.reference.rest.operations import Operation, describe_operation, find_operations
from docbuild.pages.reference.rest.security import describe_requirements, describe_schemes
from docbuild.pages.reference.rest.servers import servers_of
from docbuild.pages.reference.rest.split import split_by_tag
from docbuild.pages.reference.rest.tags import Tags
from docbuild.pages.reference.type_words import View
from docbuild.schema.json_schema import file_stem
from docbuild.system.serialization import Html

KIND = "RestApi"
_NAME_ENDING = re.compile(r"[._]swagger2?(?=\.\w+$)", re.I)


def load_rest_page(context: ReferenceContext) -> tuple[Page, Summary]:
    """Make the page of a Swagger or OpenAPI file. If the config asks, its tags and types get pages of their own."""
    is_split = context.inputs.splits_by_tag(context.source.path)
    context.outline.links_may_move = is_split
    api = Api(context)
    model = _model(api)
    FieldCheck(api).run()
    dest = _NAME_ENDING.sub("", context.source.dest)
    page, summary = context.finish(KIND, "layout/rest.jinja", dest, model, lambda: headings_of(model))
    if is_split:
        split_by_tag(page, summary, context.source, dest, context.say.text("Types"))
    return page, summary


def _model(api: Api) -> dict[str, Any]:
    top = api.top
    info = (top / "info").followed()
    title = info.text("title") or posixpath.basename(file_stem(api.context.data.file))
    uid_parts = (top.text("host"), top.text("basePath"), title, info.text("version"))
    uid = "/".join(part.strip("/") for part in uid_parts if part.strip("/"))
    model: dict[str, Any] = {
        "name": title,
        "summary": api.summary(info),
        "description": api.description(info),
        "facts": _general_facts(api, info),
    }
    api.context.outline.define(model, uid, api.context.data, ("info", "title"))
    # The layout has these headings.
    api.context.outline.anchor("db-security")
    api.context.outline.anchor("db-types")
    for schema_type in api.reader.declared():
        api.types.register_section(schema_type)
    tags = Tags(api, uid)
    model["children"] = _operations(api, tags, uid)
    model["tags"] = tags.in_order()
    model["security"] = describe_schemes(api)
    # A Swagger file has DocFX's uids and no others, so that its xref map stays the same.
    prefix = None if api.is_swagger else f"{uid}/schemas/"
    sections = api.types.sections(lambda schema_type: prefix and prefix + schema_type.name, uid)
    model["types"] = [view for _, view in sections]
    return model


def _general_facts(api: Api, info: Node) -> list[View]:
    contact = (info / "contact").followed()
    email = contact.text("email")
    ways_to_contact = [web_link(contact.text("url"), contact.text("name"))]
    if email:
        ways_to_contact.append(web_link(f"mailto:{email}", email))
    licence = (info / "license").followed()
    licence_text = web_link(licence.text("url"), licence.text("name"))
    if licence.text("identifier") not in ("", licence.text("name")):
        licence_text = Html(f"{licence_text} ({words(licence.text('identifier'))})")
    facts = {
        "Version": words(info.text("version")),
        "Servers": servers_of(api, api.top),
        "Authorization": describe_requirements(api, api.top),
        "Contact": ", ".join(filter(None, ways_to_contact)),
        "License": licence_text,
        "Terms": web_link(info.text("termsOfService")),
        "See also": api.external_docs(api.top),
    }
    return labelled(facts)


def _operations(api: Api, tags: Tags, page_uid: str) -> list[View]:
    # Every operation gets its anchor first, since a response may link to a later one.
    views: dict[Operation, View] = {}
    for operation in find_operations(api.top):
        tag_names = operation.node.texts("tags")
        if operation.caller:
            tag_id = views[operation.caller]["tag"]
        elif tag_names:
            tag_id = tags.named(tag_names[0])["id"]
        else:
            tag_id = tags.for_untagged("Webhooks" if operation.role else "Operations")["id"]
        view = views[operation] = _place_operation(api, operation, page_uid) | {"tag": tag_id}
        api.context.outline.define(
            view,
            f"{page_uid}/{operation.name}",
            operation.node.document.data,
            (*operation.node.path, "operationId"),
            may_repeat=operation.caller is not None,
        )
        for tag in map(tags.named, tag_names):
            if tag["id"] != tag_id:
                tag.setdefault("also", []).append(operation.link)
    messages = Messages(api)
    for operation, view in views.items():
        api.types.current_referrer = operation.link
        view |= describe_operation(api, messages, operation)
    return list(views.values())


def _place_operation(api: Api, operation: Operation, page_uid: str) -> View:
    """Give an operation its anchor, and make the links to it."""
    outline = api.context.outline
    anchor = outline.anchor(anchor_of(f"{page_uid}/{operation.name}"))
    operation.link = outline.link(anchor, operation.name)
    api.operation_links.setdefault(operation.name, operation.link)
    api.operation_links.setdefault(operation.node, operation.link)
    return {"name": operation.name, "id": anchor}
