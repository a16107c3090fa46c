$schema: https://dotnet.github.io/docfx/schemas/v1.0/schema.json#
version: 1.0.0
type: object
properties:
  title: { type: string }
  intro: { type: string, contentType: markdown }
  commands: { type: array, items: { type: string, contentType: xref } }
