$schema: https://dotnet.github.io/docfx/schemas/v1.0/schema.json#
version: 1.0.0
title: Landing
description: Cards of link lists that introduce a subject.
type: object
x-theme: true
metadata: /metadata
definitions:
  link: &link {contentType: href}
properties:
  title: {type: string}
  landingContent:
    type: array
    items:
      properties:
        linkLists: {items: {properties: {links: {items: {properties: {url: *link, imageSrc: *link}}}}}}
