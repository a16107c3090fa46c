$schema: https://dotnet.github.io/docfx/schemas/v1.0/schema.json#
version: 1.0.0
title: LearningPath
description: A course of modules in order, by uid.
type: object
x-theme: true
metadata: /metadata
x-name: title
xrefProperties: [title, summary]
x-siteProperties: [modules]
definitions:
  prose: &prose {contentType: markdown}
properties:
  uid: {type: string, contentType: uid}
  title: {type: string}
  summary: *prose
  abstract: *prose
  prerequisites: *prose
  iconUrl: {contentType: href}
  video: {properties: {url: {contentType: href}}}
  modules: {type: array, mergeType: replace, x-lists: true, items: {type: string, contentType: xref}}
