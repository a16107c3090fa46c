"""What every part of a REST page is described with."""

from docbuild.diagnostics.finding import Finding
from docbuild.pages.reference.context import ReferenceContext
from docbuild.pages.reference.descriptions import words
from docbuild.pages.reference.rest.node import Node
from docbuild.pages.reference.type_words import View
from docbuild.schema.json_schema import JsonSchemaReader
from docbuild.schema.model import Type
from docbuild.schema.references import References
from docbuild.system.serialization import Html


class Api:
    """An open Swagger or OpenAPI file, with the means to read and describe its schemas and its prose."""

    def __init__(self, context: ReferenceContext) -> None:
        self.context = context
        self.say = context.say
        self._reported: set[Finding] = set()
        references = References(context.data, context.read_file, self.report)
        self.top = Node(references, references.main)
        self.is_swagger = self.top.has("swagger")
        self.reader = JsonSchemaReader(references)
        self.types = context.type_view(self.reader.source_of)
        # A link to each operation, by its `operationId` and by its place.
        self.operation_links: dict[str | Node, Html] = {}

    def report(self, finding: Finding) -> None:
        """Report a finding once, though a shared component is read for every operation that uses it."""
        if finding not in self._reported:
            self._reported.add(finding)
            self.context.report(finding)

    def type_at(self, node: Node) -> Type:
        return self.reader.read(node.document, node.path)

    def describe_type(self, node: Node) -> View:
        return self.types.of(self.type_at(node))

    def description(self, node: Node, key: str = "description") -> Html:
        """Render a member as Markdown."""
        member = (node / key).followed()
        return self.context.descriptions.render(member.own_text(), member.document.data, member.path)

    def summary(self, node: Node) -> Html:
        """Render a `summary`, which is plain text. In Swagger it is Markdown, as DocFX has it."""
        if self.is_swagger:
            return self.description(node, "summary")
        text = node.text("summary").strip()
        return Html(f"<p>{words(text)}</p>\n" if text else "")

    def prose(self, node: Node) -> Html:
        """Render an object's summary and then its description."""
        return Html(self.summary(node) + self.description(node))

    def external_docs(self, node: Node) -> Html:
        docs = (node / "externalDocs").followed()
        return self.context.descriptions.external_docs(docs.document.data, docs.path)
