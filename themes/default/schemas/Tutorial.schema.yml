$schema: https://dotnet.github.io/docfx/schemas/v1.0/schema.json#
version: 1.0.0
title: Tutorial
description: Numbered steps.
type: object
x-theme: true
metadata: /metadata
properties:
  title: {type: string}
  metadata: {properties: {nextTutorialHref: {contentType: href}}}
  items: {type: array, items: {properties: {content: {contentType: markdown}}}}
