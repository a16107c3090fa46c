$schema: https://dotnet.github.io/docfx/schemas/v1.0/schema.json#
version: 1.0.0
title: Hub
description: The front page of a product's documentation.
type: object
x-theme: true
metadata: /metadata
definitions:
  label: &label {tags: [localizable]}
  link: &link {contentType: href}
  cards: &cards
    items:
      properties:
        title: *label
        summary: *label
        url: *link
        imageSrc: *link
        links: {items: {properties: {text: *label, url: *link}}}
        footerLink: {properties: {text: *label, url: *link}}
        note: {contentType: markdown, tags: [localizable]}
  block: &block
    properties:
      title: *label
      summary: *label
      items: *cards
      sections: {items: {properties: {title: *label, summary: *label, items: *cards}}}
      footer: {contentType: markdown, tags: [localizable]}
properties:
  metadata: {properties: {title: *label, description: *label}}
  title: {type: string, tags: [localizable]}
  summary: *label
  highlightedContent: *block
  productDirectory: *block
  conceptualContent: *block
  tools: *block
  additionalContent: *block
