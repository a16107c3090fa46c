$schema: https://dotnet.github.io/docfx/schemas/v1.0/schema.json#
version: 1.0.0
title: Module
description: A lesson of units in order, by uid.
type: object
x-theme: true
metadata: /metadata
x-name: title
xrefProperties: [title, summary]
x-siteProperties: [units]
definitions:
  label: &label {tags: [localizable]}
  prose: &prose {contentType: markdown, tags: [localizable]}
properties:
  metadata: {properties: {title: *label, description: *label}}
  uid: {type: string, contentType: uid}
  title: {type: string, tags: [localizable]}
  summary: *prose
  abstract: *prose
  prerequisites: *prose
  iconUrl: {contentType: href}
  video: {properties: {url: {contentType: href}}}
  units: {type: array, mergeType: replace, x-lists: true, items: {type: string, contentType: xref}}
