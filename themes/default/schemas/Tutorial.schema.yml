$schema: https://dotnet.github.io/docfx/schemas/v1.0/schema.json#
version: 1.0.0
title: Tutorial
description: Numbered steps.
type: object
x-theme: true
metadata: /metadata
definitions:
  label: &label {tags: [localizable]}
properties:
  title: {type: string, tags: [localizable]}
  metadata: {properties: {title: *label, description: *label, nextTutorialTitle: *label, nextTutorialHref: {contentType: href}}}
  items: {type: array, items: {properties: {title: *label, content: {contentType: markdown, tags: [localizable]}}}}
