$schema: https://dotnet.github.io/docfx/schemas/v1.0/schema.json#
version: 1.0.0
title: TSEnum
description: A TypeScript enum.
type: object
x-theme: true
metadata: /metadata
xrefProperties: [name, fullName, summary]
definitions:
  prose: &prose {contentType: markdown, tags: [localizable]}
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
properties:
  uid: {type: string, contentType: uid}
  name: {type: [string, "null"]}
  summary: *prose
  remarks: *prose
  customDeprecatedMessage: *prose
  fields: *members
