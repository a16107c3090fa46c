$schema: https://dotnet.github.io/docfx/schemas/v1.0/schema.json#
version: 1.0.0
description: The list of docbuild's commands.
type: object
required: [uid, name, commands]
properties:
  uid: { type: string, contentType: uid }
  name: { type: string }
  intro: { type: string, contentType: markdown }
  commands: { type: array, items: { type: string, contentType: xref } }
