$schema: https://dotnet.github.io/docfx/schemas/v1.0/schema.json#
version: 1.0.0
title: PythonModule
description: A Python module.
type: object
x-theme: true
metadata: /metadata
xrefProperties: [name, fullName, summary]
definitions:
  prose: &prose {contentType: markdown, tags: [localizable]}
  type: &type {contentType: markdown, x-markup: xref}
  described: &described
    properties: {name: {mergeType: key}, description: *prose, types: {items: *type}, type: *type}
  members: &members
    items:
      x-anchor: true
      xrefProperties: [name, fullName]
      properties:
        uid: {type: string, contentType: uid, mergeType: key}
        name: {type: [string, "null"]}
        summary: *prose
        remarks: *prose
        examples: {mergeType: replace, items: *prose}
        parameters: {items: *described}
        keywordOnlyParameters: {items: *described}
        positionalOnlyParameters: {items: *described}
        exceptions: {items: *described}
        return: *described
properties:
  uid: {type: string, contentType: uid}
  name: {type: [string, "null"]}
  summary: *prose
  remarks: *prose
  examples: {mergeType: replace, items: *prose}
  functions: *members
  data: *members
