$schema: https://dotnet.github.io/docfx/schemas/v1.0/schema.json#
version: 1.0.0
title: Landing
description: Cards of link lists that introduce a subject.
type: object
x-theme: true
metadata: /metadata
definitions:
  label: &label {tags: [localizable]}
  link: &link {contentType: href}
properties:
  metadata: {properties: {title: *label, description: *label}}
  title: {type: string, tags: [localizable]}
  summary: *label
  landingContent:
    type: array
    items:
      properties:
        title: *label
        linkLists: {items: {properties: {links: {items: {properties: {text: *label, url: *link, imageSrc: *link}}}}}}
