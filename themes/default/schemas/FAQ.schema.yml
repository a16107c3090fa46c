$schema: https://dotnet.github.io/docfx/schemas/v1.0/schema.json#
version: 1.0.0
title: FAQ
description: Questions and their answers, in sections.
type: object
x-theme: true
metadata: /metadata
definitions:
  prose: &prose {contentType: markdown}
properties:
  title: {type: string}
  summary: *prose
  sections:
    type: array
    items:
      properties:
        name: {mergeType: key}
        questions: {items: {properties: {question: *prose, answer: *prose}}}
  additionalContent: *prose
