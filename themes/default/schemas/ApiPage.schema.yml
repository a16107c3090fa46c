$schema: https://dotnet.github.io/docfx/schemas/v1.0/schema.json#
version: 1.0.0
title: ApiPage
description: An API page as a list of blocks. A `url` is an address in the site, and is not checked.
type: object
x-theme: true
metadata: /metadata
definitions:
  label: &label {tags: [localizable]}
properties:
  metadata: {properties: {title: *label, description: *label}}
  title: {type: string, tags: [localizable]}
  body:
    type: array
    items:
      properties:
        markdown: {contentType: markdown, tags: [localizable]}
        parameters: {items: {properties: {description: {contentType: markdown, tags: [localizable]}}}}
