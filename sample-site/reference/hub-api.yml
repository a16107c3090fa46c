openapi: 3.1.0
info:
  title: Hub API
  version: "2"
  description: Ask a hub about its folders. <xref:tern.sync> uses the same requests.
servers:
  - url: https://hub.example.com/api
security:
  - token: []
tags:
  - name: Folders
paths:
  /folders/{name}:
    parameters:
      - { name: name, in: path, required: true, schema: { type: string } }
    get:
      operationId: getFolder
      tags: [Folders]
      summary: Read the state of a linked folder.
      responses:
        "200":
          description: The folder.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Folder" }
        "404":
          description: No folder has this name.
components:
  securitySchemes:
    token: { type: http, scheme: bearer }
  schemas:
    Folder:
      type: object
      required: [name, state]
      properties:
        name: { type: string, examples: [notes] }
        state: { type: string, enum: [in-step, syncing, conflict] }
        lastSync: { type: string, format: date-time }
