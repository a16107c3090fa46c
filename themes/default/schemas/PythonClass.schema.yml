$schema: https://dotnet.github.io/docfx/schemas/v1.0/schema.json#
version: 1.0.0
title: PythonClass
description: A Python class.
type: object
x-theme: true
metadata: /metadata
xrefProperties: [name, fullName, summary]
x-siteProperties: [pythonRole]
x-aliases: aliases
definitions:
  # An alias of a reference is one type, where an alias of the definition would be read anew each time.
  toDescribed: &described {$ref: "#/definitions/described"}
  toMembers: &members {$ref: "#/definitions/members"}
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
      properties: &member
        uid: {type: string, contentType: uid, mergeType: key}
        name: {type: [string, "null"]}
        summary: *prose
        desc: *prose
        deprecation: *prose
        remarks: *prose
        examples: {mergeType: replace, items: *prose}
        declarations: {mergeType: replace, items: *type}
        sourceUrl: {contentType: href}
        typeParameters: {items: *described}
        parameters: {items: *described}
        keywordOnlyParameters: {items: *described}
        positionalOnlyParameters: {items: *described}
        exceptions: {items: *described}
        warnings: {items: *described}
        return: *described
        returns: {items: *described}
        yields: {items: *described}
        receives: {items: *described}
        related: {items: *described}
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
  typeParameters: {items: *described}
  parameters: {items: *described}
  keywordOnlyParameters: {items: *described}
  positionalOnlyParameters: {items: *described}
  exceptions: {items: *described}
  warnings: {items: *described}
  return: *described
  returns: {items: *described}
  yields: {items: *described}
  receives: {items: *described}
  related: {items: *described}
  variables: {items: *described}
  constructor: {properties: *member}
  inherited: {items: {properties: {members: {items: *type}}}}
  methods: *members
  attributes: *members
  properties: *members
  fields: *members
  typeAliases: *members
