$schema: https://dotnet.github.io/docfx/schemas/v1.0/schema.json#
version: 1.0.0
description: The cause of one finding, an example and the fix.
type: object
required: [uid, name, severity, summary, cause, example, fix, corrected]
properties:
  uid: { type: string, contentType: uid }
  name: { type: string }
  severity: { enum: [error, warning, suggestion, info] }
  summary: { type: string, contentType: markdown }
  cause: { type: string, contentType: markdown }
  example: { type: string, contentType: markdown }
  fix: { type: string, contentType: markdown }
  corrected: { type: string, contentType: markdown }
