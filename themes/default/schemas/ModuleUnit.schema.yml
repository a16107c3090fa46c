$schema: https://dotnet.github.io/docfx/schemas/v1.0/schema.json#
version: 1.0.0
title: ModuleUnit
description: One page of a module, with text, a quiz or both.
type: object
x-theme: true
metadata: /metadata
x-name: title
xrefProperties: [title, durationInMinutes]
definitions:
  label: &label {tags: [localizable]}
  prose: &prose {contentType: markdown, tags: [localizable]}
properties:
  metadata: {properties: {title: *label, description: *label}}
  uid: {type: string, contentType: uid}
  title: {type: string, tags: [localizable]}
  content: *prose
  quiz:
    properties:
      title: *label
      questions:
        items:
          properties:
            content: *prose
            choices:
              items:
                properties: {content: *prose, explanation: *prose, correctExplanation: *prose, incorrectExplanation: *prose}
