$schema: https://dotnet.github.io/docfx/schemas/v1.0/schema.json#
version: 1.0.0
title: PythonPackage
description: A Python package.
type: object
x-theme: true
metadata: /metadata
xrefProperties: [name, fullName, summary]
x-siteProperties: [pythonRole]
x-aliases: aliases
definitions:
  prose: &prose {contentType: markdown, tags: [localizable]}
  type: &type {contentType: markdown, x-markup: xref}
  described:
    properties: {name: {mergeType: key}, description: *prose, types: {items: *type}, type: *type}
  members:
    items:
      x-anchor: true
      x-aliases: aliases
      x-siteProperties: [pythonRole]
      xrefProperties: [name, fullName, summary]
      properties:
        uid: {type: string, contentType: uid, mergeType: key}
        name: {type: [string, "null"]}
        summary: *prose
        desc: *prose
        deprecation: *prose
        remarks: *prose
        examples: {mergeType: replace, items: *prose}
        declarations: {mergeType: replace, items: *type}
        sourceUrl: {contentType: href}
        typeParameters: {items: {$ref: "#/definitions/described"}}
        parameters: {items: {$ref: "#/definitions/described"}}
        keywordOnlyParameters: {items: {$ref: "#/definitions/described"}}
        positionalOnlyParameters: {items: {$ref: "#/definitions/described"}}
        exceptions: {items: {$ref: "#/definitions/described"}}
        warnings: {items: {$ref: "#/definitions/described"}}
        return: {$ref: "#/definitions/described"}
        returns: {items: {$ref: "#/definitions/described"}}
        yields: {items: {$ref: "#/definitions/described"}}
        receives: {items: {$ref: "#/definitions/described"}}
        related: {items: {$ref: "#/definitions/described"}}
properties:
  uid: {type: string, contentType: uid}
  name: {type: [string, "null"]}
  summary: *prose
  desc: *prose
  deprecation: *prose
  remarks: *prose
  examples: {mergeType: replace, items: *prose}
  declarations: {mergeType: replace, items: *type}
  sourceUrl: {contentType: href}
  typeParameters: {items: {$ref: "#/definitions/described"}}
  parameters: {items: {$ref: "#/definitions/described"}}
  keywordOnlyParameters: {items: {$ref: "#/definitions/described"}}
  positionalOnlyParameters: {items: {$ref: "#/definitions/described"}}
  exceptions: {items: {$ref: "#/definitions/described"}}
  warnings: {items: {$ref: "#/definitions/described"}}
  return: {$ref: "#/definitions/described"}
  returns: {items: {$ref: "#/definitions/described"}}
  yields: {items: {$ref: "#/definitions/described"}}
  receives: {items: {$ref: "#/definitions/described"}}
  related: {items: {$ref: "#/definitions/described"}}
  variables: {items: {$ref: "#/definitions/described"}}
  exports: {items: {properties: {name: *type}}}
  functions: {$ref: "#/definitions/members"}
  data: {$ref: "#/definitions/members"}
  typeAliases: {$ref: "#/definitions/members"}
