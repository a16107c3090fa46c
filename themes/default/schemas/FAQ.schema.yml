$schema: https://dotnet.github.io/docfx/schemas/v1.0/schema.json#
version: 1.0.0
title: FAQ
description: Questions and their answers, in sections.
type: object
x-theme: true
metadata: /metadata
definitions:
  label: &label {tags: [localizable]}
  prose: &prose {contentType: markdown, tags: [localizable]}
properties:
  metadata: {properties: {title: *label, description: *label}}
  title: {type: string, tags: [localizable]}
  summary: *prose
  sections:
    type: array
    items:
      properties:
        name: {mergeType: key, tags: [localizable]}
        questions: {items: {properties: {question: *prose, answer: *prose}}}
  additionalContent: *prose
