$schema: https://dotnet.github.io/docfx/schemas/v1.0/schema.json#
version: 1.0.0
title: Hub
description: The front page of a product's documentation.
type: object
x-theme: true
metadata: /metadata
definitions:
  link: &link {contentType: href}
  cards: &cards
    items:
      properties:
        url: *link
        imageSrc: *link
        links: {items: {properties: {url: *link}}}
        footerLink: {properties: {url: *link}}
        note: {contentType: markdown}
  block: &block
    properties:
      items: *cards
      sections: {items: {properties: {items: *cards}}}
      footer: {contentType: markdown}
properties:
  title: {type: string}
  highlightedContent: *block
  productDirectory: *block
  conceptualContent: *block
  tools: *block
  additionalContent: *block
