$schema: https://dotnet.github.io/docfx/schemas/v1.0/schema.json#
version: 1.0.0
title: Achievements
description: The badges and trophies that modules and learning paths name.
type: object
x-data: true
definitions:
  label: &label {tags: [localizable]}
properties:
  achievements:
    type: array
    items:
      x-name: title
      xrefProperties: [title, summary, type, iconUrl]
      properties:
        uid: {type: string, contentType: uid}
        title: *label
        summary: *label
        iconUrl: {contentType: href}
