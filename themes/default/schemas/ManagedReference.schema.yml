$schema: https://dotnet.github.io/docfx/schemas/v1.0/schema.json#
version: 1.0.0
title: ManagedReference
description: The API of a .NET namespace or type, as `docfx metadata` writes it.
type: object
x-subject: /items/0
definitions:
  prose: {contentType: markdown}
  hidden: {x-hidden: true}
  # A uid of another library is usual here, so an unknown one draws no finding.
  uid: {x-link: uid}
  uids: {items: {$ref: "#/definitions/uid"}}
  described:
    properties:
      id: {title: Name, type: [string, "null"], mergeType: key}
      type: {$ref: "#/definitions/uid"}
      description: {$ref: "#/definitions/prose"}
      commentId: {$ref: "#/definitions/hidden"}
      attributes: {$ref: "#/definitions/hidden"}
properties:
  items:
    title: Members
    type: array
    items:
      type: object
      xrefProperties: [name, name.vb, fullName, fullName.vb, nameWithType, nameWithType.vb, commentId]
      properties:
        uid: {type: string, contentType: uid}
        name: {type: [string, "null"]}
        type: {title: Kind}
        summary: {$ref: "#/definitions/prose"}
        namespace: {$ref: "#/definitions/uid"}
        inheritance: {$ref: "#/definitions/uids"}
        implements: {$ref: "#/definitions/uids"}
        derivedClasses: {$ref: "#/definitions/uids"}
        overridden: {$ref: "#/definitions/uid"}
        children: {$ref: "#/definitions/uids"}
        syntax:
          properties:
            content: {title: Declaration}
            content.vb: {$ref: "#/definitions/hidden"}
            typeParameters: {items: {$ref: "#/definitions/described"}}
            parameters: {items: {$ref: "#/definitions/described"}}
            return: {$ref: "#/definitions/described"}
        remarks: {$ref: "#/definitions/prose"}
        example: {mergeType: replace, items: {$ref: "#/definitions/prose"}}
        exceptions: {mergeType: replace, items: {$ref: "#/definitions/described"}}
        seealso:
          title: See also
          mergeType: replace
          items:
            properties:
              linkId: {title: Topic, x-link: uid}
              linkType: {$ref: "#/definitions/hidden"}
              commentId: {$ref: "#/definitions/hidden"}
        id: {$ref: "#/definitions/hidden"}
        commentId: {$ref: "#/definitions/hidden"}
        parent: {$ref: "#/definitions/hidden"}
        langs: {$ref: "#/definitions/hidden"}
        overload: {$ref: "#/definitions/hidden"}
        source: {$ref: "#/definitions/hidden"}
        attributes: {$ref: "#/definitions/hidden"}
        inheritedMembers: {$ref: "#/definitions/hidden"}
        extensionMethods: {$ref: "#/definitions/hidden"}
        fullName: {$ref: "#/definitions/hidden"}
        nameWithType: {$ref: "#/definitions/hidden"}
        name.vb: {$ref: "#/definitions/hidden"}
        fullName.vb: {$ref: "#/definitions/hidden"}
        nameWithType.vb: {$ref: "#/definitions/hidden"}
  references: {$ref: "#/definitions/hidden"}
