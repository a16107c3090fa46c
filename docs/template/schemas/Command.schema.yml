$schema: https://dotnet.github.io/docfx/schemas/v1.0/schema.json#
version: 1.0.0
description: One command, or a group of commands.
type: object
required: [uid, name, summary, usage]
xrefProperties: [name, summary]
properties:
  uid: { type: string, contentType: uid }
  name: { type: string }
  summary: { type: string, contentType: markdown }
  details: { type: string, contentType: markdown }
  usage: { type: string }
  commands: { type: array, items: { type: string, contentType: xref } }
  options:
    type: array
    items:
      type: object
      required: [flags, summary]
      properties:
        flags: { type: array, items: { type: string } }
        anchor: { type: string }
        value: { type: string }
        summary: { type: string, contentType: markdown }
        choices: { type: array, items: { type: string } }
        default: { type: string }
        repeats: { type: boolean }
