$schema: https://dotnet.github.io/docfx/schemas/v1.0/schema.json#
version: 1.0.0
title: TSPackage
description: A TypeScript package or module.
type: object
x-theme: true
metadata: /metadata
xrefProperties: [name, fullName, summary]
definitions:
  prose: &prose {contentType: markdown, tags: [localizable]}
  type: &type {contentType: markdown, x-markup: xref}
  members: &members
    items:
      x-anchor: true
      xrefProperties: [name, fullName]
      properties:
        uid: {type: string, contentType: uid, mergeType: key}
        name: {type: [string, "null"]}
        summary: *prose
        remarks: *prose
        customDeprecatedMessage: *prose
        inheritanceDescription: *prose
        syntax:
          properties:
            parameters: {items: {properties: {id: {mergeType: key}, type: *type, description: *prose}}}
            typeParameters: {items: {properties: {id: {mergeType: key}, description: *prose}}}
            return: {properties: {type: *type, description: *prose}}
properties:
  uid: {type: string, contentType: uid}
  name: {type: [string, "null"]}
  summary: *prose
  remarks: *prose
  customDeprecatedMessage: *prose
  functions: *members
  variables: *members
  properties: *members
