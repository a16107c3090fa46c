"""Everything in an OpenAPI file that is meant for a reader is on its page, and what is passed over is reported."""

import json
import re
import textwrap

import pytest

from tests.helpers.sites import snapshot
from tests.schema.test_reference_pages import text_of

# Every word that starts with `Z` must reach the page.
EVERY_FIELD = """
openapi: 3.2.0
$self: https://example.org/api.yml
info:
  {title: ZTitle, version: Z1, summary: Z__summary__, description: ZAbout, termsOfService: /ZTerms,
   contact: {name: ZContact, url: "https://example.org/ZHelp", email: Zmail@example.org},
   license: {name: ZLicence, identifier: ZSpdx}}
externalDocs: {url: "https://example.org/ZDocs", description: "*ZMore*"}
servers:
  - {url: "https://{site}.example", name: ZServer, description: ZMain,
     variables: {site: {default: ZHarbour, enum: [ZHarbour, ZQuarry], description: ZWhere}}}
security: [{key: []}]
tags:
  - {name: boats, summary: ZBoats, description: ZAfloat, kind: ZNav, parent: fleet}
  - {name: fleet, externalDocs: {url: "https://example.org/ZFleet"}}
paths:
  /boats:
    {$ref: "#/components/pathItems/Boats", summary: ZBesidePath}
webhooks:
  ZLaunched: {post: {summary: ZHook}}
components:
  pathItems:
    Boats:
      description: ZPathText
      servers: [{url: "https://ZPathHost.example"}]
      additionalOperations:
        COPY: {operationId: copy, security: [], servers: [{url: /ZOwn, description: ZOwnText}]}
      post:
        operationId: add
        tags: [boats]
        summary: ZAdd
        security: [{oauth: [ZWrite]}]
        x-codeSamples: [{lang: Shell, source: ZCurl}]
        parameters:
          - {$ref: "#/components/parameters/Ids", description: ZBesideParameter}
          - {name: q, in: querystring, content: {application/Zquery: {example: ZQuery}}}
        requestBody:
          content:
            multipart/mixed:
              itemSchema: {description: ZEachPart}
              prefixEncoding: [{contentType: text/ZFirst}]
              itemEncoding: {encoding: {inner: {contentType: ZInner, headers: {ZLens: {description: ZOfPart}}}}}
            application/json: {$ref: "#/components/mediaTypes/Boat"}
        responses:
          "201":
            summary: ZMade
            headers: {ZRate: {deprecated: true, content: {text/Zrate: {schema: {description: ZPerHour}}}}}
            links:
              ZCopy: {operationRef: "#/components/pathItems/Boats/additionalOperations/COPY", description: ZThen,
                      parameters: {id: $response.body#/ZId}, requestBody: ZBody, server: {url: /ZLinkHost}}
          4XX: {$ref: "#/components/responses/Fault", description: ZBesideResponse}
        callbacks:
          ZDone:
            "{$request.body#/ZUrl}":
              post: {callbacks: {again: {ZInnerUrl: {put: {summary: ZInnerCall}}}}}
  parameters:
    Ids: {name: ids, in: query, style: pipeDelimited, explode: false, allowReserved: true,
          schema: {type: array, description: ZOfSchema}}
  responses:
    Fault: {description: Replaced}
  mediaTypes:
    Boat:
      schema: {$ref: "#/components/schemas/Boat"}
      examples:
        one: {summary: ZOne, description: ZLong, dataValue: {kind: ZData}, serializedValue: ZSerialized}
        two: {externalValue: "https://example.org/ZFile"}
  schemas:
    Boat:
      oneOf: [{$ref: "#/components/schemas/Skiff"}]
      discriminator: {propertyName: kind, mapping: {ZMapped: Skiff}, defaultMapping: Skiff}
      externalDocs: {url: "https://example.org/ZBoatDocs"}
    Skiff: {xml: {name: ZSkiff, namespace: "urn:ZSpace", prefix: ZPrefix}, example: ZBoth, examples: [ZKinds]}
  securitySchemes:
    key: {type: apiKey, name: ZKey, in: header, deprecated: true}
    oauth:
      type: oauth2
      oauth2MetadataUrl: /ZMeta
      flows:
        deviceAuthorization: {deviceAuthorizationUrl: /ZDevice, tokenUrl: /ZToken, refreshUrl: /ZRefresh,
                              scopes: {ZWrite: ZMayWrite}}
"""
SWAGGER = """
swagger: "2.0"
info: {title: T, version: "1"}
host: example.org
schemes: [https]
paths:
  /a:
    post:
      schemes: [wss]
      consumes: [application/x-www-form-urlencoded]
      produces: [application/json, application/xml]
      parameters:
        - {name: grid, in: query, type: array, items: {type: array, collectionFormat: pipes, items: {type: string}}}
        - {name: zip, in: formData, type: string, allowEmptyValue: true, x-example: 04170}
      responses:
        "200": {description: Fine, schema: {$ref: "#/definitions/Cat"}}
definitions:
  Pet: {discriminator: kind, required: [kind], properties: {kind: {type: string, xml: {attribute: true}}}}
  Cat:
    allOf:
      - $ref: "#/definitions/Pet"
      - properties:
          toys: {type: array, xml: {wrapped: true}, items: {type: string, xml: {name: toy}}, x-nullable: true}
"""


def page_of(site, text):
    return site("-- index.md --\n", template="default").write("api.yml", textwrap.dedent(text)).build()


def operation(text):
    return "openapi: 3.1.0\ninfo: {title: T}\npaths:\n  /a:\n    get: " + text


def test_every_field_reaches_the_page(site):
    built = page_of(site, EVERY_FIELD)
    assert built.result.findings == []
    page = built.html("api.html")
    assert [word for word in re.findall(r"Z\w+", EVERY_FIELD) if word not in page] == []
    assert "Replaced" not in page
    assert page.index(">fleet</h2>") < page.index(">boats</h2>")
    for piece in ("COPY /boats", "Authorization none", "Sent as ids=a|b", "ZCopy copy", '"ZMapped" Skiff'):
        assert piece in text_of(page)


def test_swagger(site):
    built = page_of(site, SWAGGER)
    assert built.result.findings == []
    page = text_of(re.sub("</?span[^>]*>", "", built.html("api.html")))
    for piece in (
        "Servers wss://example.org",
        "Style pipes",
        "may be empty",
        "zip=04170",
        "list of string or null",
        '"kind": "Cat"',
        '<Cat kind="Cat"><toys><toy>text</toy></toys></Cat>',
    ):
        assert piece in page


@pytest.mark.parametrize(
    ("media_type", "expected"),
    [
        ("application/problem+json", '"size": 1'),
        ("text/xml", "<box><size>1</size><tags>text</tags></box>"),
        ("application/x-www-form-urlencoded", "size=1&tags=text"),
        ("multipart/form-data", 'Content-Disposition: form-data; name="size"'),
        ("application/yaml", "size: 1"),
        ("application/x-ndjson", '{"size": 1, "tags": ["text"]}'),
        ("text/event-stream", 'data: {"size": 1'),
    ],
)
def test_a_generated_example_is_in_its_media_type(site, media_type, expected):
    schema = "{xml: {name: box}, properties: {size: {type: integer}, tags: {items: {type: string}}}}"
    built = page_of(site, operation(f"{{requestBody: {{content: {{{media_type}: {{schema: {schema}}}}}}}}}"))
    assert expected in text_of(re.sub("</?span[^>]*>", "", built.html("api.html")))


@pytest.mark.parametrize(
    ("media", "expected"),
    [
        ("{schema: {properties: {v: {type: string}}}, example: {v: 2.10}}", '"v": "2.10"'),
        ("{schema: {type: string}, example: true}", 'Example "true"'),
        ("{schema: {type: integer}, example: 123456789012345678901}", "Example 123456789012345678901"),
        ("{schema: {type: object}, example: '{\"a\":   1}'}", 'Example {"a": 1}'),
        ("{schema: {type: string, enum: [1.10, no], default: 1.10}}", 'Default "1.10" Values "1.10", "no"'),
        ("{schema: {type: integer, maximum: 9223372036854776000}}", "at most 9223372036854776000"),
        ("{examples: {bare: {a: false}}}", '"a": false'),
    ],
)
def test_a_given_example_keeps_its_form_and_type(site, media, expected):
    built = page_of(site, operation(f"{{requestBody: {{content: {{application/json: {media}}}}}}}"))
    assert expected in text_of(re.sub("</?span[^>]*>", "", built.html("api.html")))


@pytest.mark.parametrize(
    ("text", "severity", "said"),
    [
        ("{}\n    GET2: {summary: x}", "warning", "additionalOperations"),
        ("{}\n    POST: {summary: x}", "warning", "did you mean `post`?"),
        ("{descripton: x}", "warning", "did you mean `description`?"),
        ("{description: [x]}", "warning", "must be a string"),
        ("{deprecated: 'yes'}", "warning", "must be a boolean"),
        ("{owner: me}", "suggestion", "`owner` is not a field of this operation"),
        ("{x-owner: me}", "info", "`x-owner`"),
        ("{parameters: [{name: a, in: query}, {name: a, in: query, required: true}]}", "warning", "listed again"),
        ("{parameters: [{name: a, in: query, schema: {maximum: }}]}", "suggestion", "but is empty"),
        ("{parameters: [{name: a, in: query, schema: {required: true}}]}", "warning", "must be a list"),
        ("{parameters: [{name: a, in: query, schema: {maxLenght: 1}}]}", "warning", "`maxLength`"),
        ("{responses: {200: {content: {}, example: 1}}}", "warning", "`example` is not a field"),
        ("{responses: {200: {links: {a: {operationId: gone}}}}}", "suggestion", "no operation `gone`"),
        ("{responses: {200: {schema: {discriminator: {propertyName: k, mapping: {a: B}}}}}}", "warning", "`B`"),
        ("{security: [{key: []}]}", "suggestion", "no security scheme `key`"),
        ("{}\ncomponents: {responses: {Gone: {}}}", "suggestion", "no operation refers to `Gone`"),
    ],
)
def test_what_is_passed_over_is_reported(site, text, severity, said):
    built = page_of(site, operation(text))
    [finding] = built.result.findings
    assert finding.severity == severity
    assert said in f"{finding.message} {finding.help}"
    assert finding.location.line >= 5 or severity == "info"
    assert "None" not in built.html("api.html")


def test_a_split_api_keeps_its_uids_and_links(site):
    built = site(
        "-- index.md --\n-- toc.yml --\n- href: api.yml\n"
        "-- ow/a.md --\n---\nuid: ZTitle/Z1/add\n---\nSee [it](#Skiff).",
        template="default",
    )
    whole = built.write("api.yml", EVERY_FIELD).build().uids()
    built.edit("docfx.json", '"build"', '"docbuild": {"splitByTag": true}, "build"').build()
    assert built.result.findings == []
    assert built.uids().keys() == whole.keys()
    assert built.uids()["ZTitle/Z1/add"]["href"] == "api/boats.html#ZTitle_Z1_add"
    for uid in built.uids().values():
        page, _, anchor = uid["href"].partition("#")
        assert not anchor or f'id="{anchor}"' in built.html(page)
    assert '<a href="types.html#Skiff">it</a>' in built.html("api/boats.html")
    assert '<a href="boats.html#ZTitle_Z1_add">add</a>' in built.html("api/types.html")
    assert '<a href="api/boats.html">boats</a>' in built.html("api.html")
    assert "api/boats.html" in [item["href"] for item in built.json("toc.json")["items"][0]["items"]]
    rebuilt = snapshot(built.root / "_site")
    assert snapshot(built.build(cache=False).root / "_site") == rebuilt


def test_phrases_follow_the_language(site):
    schema = {
        "properties": {"あ": {"type": "array", "maxItems": 4, "items": {"type": ["string", "integer"]}}},
        "if": {"properties": {"あ": {"const": 1}}},
        "then": {"required": ["い"]},
        "oneOf": [{"required": ["う"]}, {"required": ["え"]}],
    }
    built = site(content="*.json", globalMetadata={"_lang": "ja"}).write("型.schema.json", json.dumps(schema))
    page = built.edit("docfx.json", "*.json", "*.schema.json").build().html("型.schema.html")
    assert re.findall("[A-Za-z]+", text_of(re.sub("<pre>.*?</pre>", "", page))) == ["JSON", "Schema"]
