# This type has no template, so its page is generated from what is here.
$schema: https://dotnet.github.io/docfx/schemas/v1.0/schema.json#
version: 1.0.0
type: object
properties:
  uid: { type: string, contentType: uid }
  name: { type: string }
  summary: { type: string, contentType: markdown }
  sample: { title: Precedence, type: string, contentType: file }
  settings:
    title: All settings
    type: array
    items:
      type: object
      properties:
        uid: { type: string, contentType: uid }
        name: { type: string }
        summary: { type: string, contentType: markdown }
        kind: { title: Type, type: string, enum: [boolean, integer, size] }
        initial: { title: Default, type: string }
        scope: { title: Applies to, type: string, enum: [folder, account], default: folder }
