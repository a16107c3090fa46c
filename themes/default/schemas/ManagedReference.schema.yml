$schema: https://dotnet.github.io/docfx/schemas/v1.0/schema.json#
version: 1.0.0
title: ManagedReference
description: A .NET namespace or type, as `docfx metadata` writes it.
type: object
x-theme: true
x-view: items
x-subject: /items/0
definitions:
  prose: &prose {contentType: markdown, tags: [localizable]}
  text: &text {type: [string, "null"]}
  # One uid or a list. A uid of another library is usual here, so an unknown one draws no finding.
  uid: &uid {x-link: uid}
  described: &described
    properties:
      id: {type: [string, "null"], mergeType: key}
      type: *uid
      description: *prose
properties:
  items:
    type: array
    items:
      type: object
      xrefProperties: [name, name.vb, fullName, fullName.vb, nameWithType, nameWithType.vb, commentId]
      x-siteProperties: [summary, type]
      properties:
        uid: {type: string, contentType: uid}
        name: *text
        name.vb: *text
        summary: *prose
        remarks: *prose
        conceptual: *prose
        example: {mergeType: replace, items: *prose}
        deprecated: {properties: {content: *prose}}
        syntax:
          properties:
            typeParameters: {items: *described}
            parameters: {items: *described}
            return: *described
        exceptions: {mergeType: replace, items: *described}
        seealso: {mergeType: replace, items: {properties: {linkId: *uid}}}
        attributes: {items: {properties: {type: *uid}}}
        namespace: *uid
        package: *uid
        children: *uid
        inheritance: *uid
        extends: *uid
        implements: *uid
        derivedClasses: *uid
        inheritedMembers: *uid
        extensionMethods: *uid
        overridden: *uid
  references: {items: {properties: {name: *text}}}
