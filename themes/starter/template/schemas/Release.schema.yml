$schema: https://dotnet.github.io/docfx/schemas/v1.0/schema.json#
version: 1.0.0
title: Release
type: object
required: [uid, name]
xrefProperties: [name, summary]
properties:
  uid: { type: string, contentType: uid }
  name: { type: string }
  summary: { type: string, contentType: markdown, tags: [localizable] }
  changes:
    type: array
    items:
      type: object
      properties:
        kind: { type: string, enum: [added, changed, fixed, removed] }
        text: { title: Change, type: string, contentType: markdown, tags: [localizable] }
