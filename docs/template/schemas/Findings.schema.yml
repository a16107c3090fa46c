$schema: https://dotnet.github.io/docfx/schemas/v1.0/schema.json#
version: 1.0.0
description: The list of finding codes, by area.
type: object
required: [uid, name, areas]
properties:
  uid: { type: string, contentType: uid }
  name: { type: string }
  intro: { type: string, contentType: markdown }
  areas:
    type: array
    items:
      type: object
      required: [title, codes]
      properties:
        title: { type: string }
        codes:
          type: array
          items:
            type: object
            required: [name, severity, summary]
            x-anchor: true
            properties:
              uid: { type: string, contentType: uid, description: For a code that has no page of its own. }
              page: { type: string, contentType: xref, description: For a code that has one. }
              name: { type: string }
              severity: { enum: [error, warning, suggestion, info] }
              summary: { type: string, contentType: markdown }
