$schema: https://dotnet.github.io/docfx/schemas/v1.0/schema.json#
version: 1.0.0
title: ZonePivotGroups
description: The choices that an article can offer with `zone_pivot_groups`.
type: object
x-data: true
properties:
  groups:
    type: array
    items:
      properties:
        id: {type: string}
        pivots: {items: {properties: {id: {type: string}, title: {type: string, tags: [localizable]}}}}
