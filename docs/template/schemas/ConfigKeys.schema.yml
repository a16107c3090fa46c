$schema: https://dotnet.github.io/docfx/schemas/v1.0/schema.json#
version: 1.0.0
description: The keys of the config, with a section for each mapping in it.
type: object
required: [uid, name, sections]
properties:
  uid: { type: string, contentType: uid }
  name: { type: string }
  intro: { type: string, contentType: markdown }
  sections:
    type: array
    items:
      type: object
      required: [path, keys]
      properties:
        path: { type: string, description: The mapping's dotted path. It is empty for the top of the config. }
        keys:
          type: array
          items:
            type: object
            required: [name, path, summary]
            properties:
              name: { type: string }
              path: { type: string, description: The key's dotted path and its anchor. }
              value: { type: string, contentType: markdown }
              summary: { type: string, contentType: markdown }
              section: { type: string, description: The path of the section that lists this key's own keys. }
