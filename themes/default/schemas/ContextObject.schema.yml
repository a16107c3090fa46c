$schema: https://dotnet.github.io/docfx/schemas/v1.0/schema.json#
version: 1.0.0
title: ContextObject
description: The TOC and breadcrumb that Microsoft Learn shows around a page whose URL has `?context=`.
type: object
x-data: true
properties:
  brand: {type: string}
  uhfHeaderId: {type: string}
  breadcrumb_path: {type: string}
  toc_rel: {type: string}
