$schema: https://dotnet.github.io/docfx/schemas/v1.0/schema.json#
version: 1.0.0
title: JavaEnum
description: A Java enum.
type: object
x-theme: true
metadata: /metadata
xrefProperties: [name, fullName, nameWithType, summary]
definitions:
  prose: &prose {contentType: markdown, tags: [localizable]}
  type: &type {contentType: markdown, x-markup: xref}
  described: &described
    properties: {name: {mergeType: key}, type: *type, description: *prose}
  members: &members
    items:
      x-anchor: true
      xrefProperties: [name, fullName, nameWithType]
      properties:
        uid: {type: string, contentType: uid, mergeType: key}
        name: {type: [string, "null"]}
        summary: *prose
        remarks: *prose
        desc: *prose
        deprecatedTag: *prose
        parameters: {items: *described}
        exceptions: {items: *described}
        returns: *described
        field: *described
properties:
  uid: {type: string, contentType: uid}
  name: {type: [string, "null"]}
  summary: *prose
  remarks: *prose
  desc: *prose
  deprecatedTag: *prose
  syntax: *type
  inheritances: {items: *type}
  implements: {items: *type}
  typeParameters: {items: *described}
  inheritedClassMethods: {items: {properties: {classRef: *type, methodsRef: {items: *type}}}}
  constructors: *members
  fields: *members
  methods: *members
