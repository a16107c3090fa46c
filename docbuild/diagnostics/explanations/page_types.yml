InvalidYamlFile:
  cause: >-
    A YAML document does not parse, so it has no page. The usual causes are uneven indentation, a tab, or a value that
    has a colon and a space in it.
  example:
    docfx.json: &config |
      {
        "build": {
          "content": "*.yml",
          "template": ["default", "template"]
        }
      }
    template/schemas/Bird.schema.yml: &schema |
      $schema: https://dotnet.github.io/docfx/schemas/v1.0/schema.json#
      version: 1.0.0
      type: object
      required: [name]
      properties:
        name: { type: string }
    owl.yml: |
      ### YamlMime:Bird
      name: Owl: tawny
  fix: >-
    Indent with spaces, and put quotes around a value that has a colon in it or starts with punctuation.
  corrected:
    owl.yml: |
      ### YamlMime:Bird
      name: "Owl: tawny"

DuplicateKey:
  cause: >-
    A key stands twice in one mapping, so its first value is lost. In a list, this usually means that an item lacks its
    hyphen.
  example:
    index.md: |
      # Home
    install.md: |
      # Install
    toc.yml: |
      - href: index.md
        href: install.md
  fix: >-
    Remove one of the two keys, or start a new item with a hyphen.
  corrected:
    toc.yml: |
      - href: index.md
      - href: install.md

MissingYamlMime:
  cause: >-
    A pattern under `content` matches a YAML file whose first line does not name a page type. docbuild cannot tell
    which schema to read it by, so it has no page.
  example:
    docfx.json: *config
    template/schemas/Bird.schema.yml: *schema
    owl.yml: |
      name: Tawny owl
  fix: >-
    Name the type in the first line. If the file is not meant to be a page, leave it out with `exclude`.
  corrected:
    owl.yml: &owl |
      ### YamlMime:Bird
      name: Tawny owl

UnknownContentType:
  cause: >-
    docbuild cannot make a page from a file under `content`. Either it is a file such as an image, or its first line
    names a type that has no schema. Here, the schema exists, but the config does not list its template folder.
  example:
    docfx.json: |
      { "build": { "content": "*.yml" } }
    template/schemas/Bird.schema.yml: *schema
    owl.yml: *owl
  fix: >-
    Check the type's spelling, and that its schema is in `schemas/` in a folder under `template`. List images and
    downloads under `resource` instead of `content`.
  corrected:
    docfx.json: *config

ViolateSchema:
  cause: >-
    A document does not fit the schema of its type, so it has no page. It may lack a required property, or have a value
    of the wrong kind. A schema that cannot be used is reported with this code too.
  example:
    docfx.json: *config
    template/schemas/Bird.schema.yml: *schema
    owl.yml: |
      ### YamlMime:Bird
      title: Tawny owl
  fix: >-
    Change the value that the finding points at. If the document is right, change the schema instead.
  corrected:
    owl.yml: *owl

UnknownContentTypeForTemplate:
  cause: >-
    The `documentType` of a page chooses its template, and no template folder has a template of that name.
  example:
    docfx.json: |
      {
        "build": {
          "content": "*.md",
          "template": ["default", "template"]
        }
      }
    index.md: |
      ---
      documentType: Welcome
      ---
      # Home
  fix: >-
    Add the template, named `TYPE.html.primary.jinja`. To build the page as an ordinary article, remove its
    `documentType`.
  corrected:
    template/Welcome.html.primary.jinja: |
      {% extends "layout/base.jinja" %}
      {% block content %}<h1>Welcome</h1>{{ conceptual }}{% endblock %}

ApplyTemplateRendererError:
  cause: >-
    A template does not parse, or failed while it made a page. Here, a block is never closed.
  example:
    docfx.json: *config
    template/schemas/Bird.schema.yml: *schema
    owl.yml: *owl
    template/Bird.html.primary.jinja: |
      {% extends "layout/base.jinja" %}
      {% block content %}<h1>{{ name }}</h1>
  fix: >-
    Correct the line of the template that the finding names. `docbuild build --debug` writes the values that a failing
    template was given.
  corrected:
    template/Bird.html.primary.jinja: |
      {% extends "layout/base.jinja" %}
      {% block content %}<h1>{{ name }}</h1>{% endblock %}
