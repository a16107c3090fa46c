$schema: https://dotnet.github.io/docfx/schemas/v1.0/schema.json#
version: 1.0.0
title: JavaPackage
description: A Java package.
type: object
x-theme: true
metadata: /metadata
xrefProperties: [name, fullName, summary]
definitions:
  prose: &prose {contentType: markdown, tags: [localizable]}
properties:
  uid: {type: string, contentType: uid}
  name: {type: [string, "null"]}
  summary: *prose
  remarks: *prose
  desc: *prose
