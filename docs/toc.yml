- name: Home
  href: index.md
- href: tutorial.md
- name: Guides
  expanded: true
  items:
  - name: Move to docbuild
    items:
    - href: guides/from-docfx.md
    - href: guides/docfx-themes.md
    - href: guides/from-learn.md
    - href: guides/plain-folders.md
    - href: guides/windows.md
  - name: Write
    items:
    - href: guides/articles.md
    - href: guides/links.md
    - href: guides/navigation.md
    - href: guides/variables.md
    - href: guides/last-change.md
    - href: guides/preview.md
    - href: guides/translations.md
  - name: Typed pages and APIs
    items:
    - href: guides/page-types.md
    - href: guides/overwrite.md
    - href: guides/compat.md
    - href: guides/csharp.md
    - href: guides/python.md
    - href: guides/openapi.md
  - name: Customize
    items:
    - href: guides/look.md
    - href: guides/search.md
    - href: guides/pdf.md
    - href: guides/plugins.md
    - href: guides/python-api.md
  - name: Publish
    items:
    - href: guides/publishing.md
    - href: guides/hosts.md
    - href: guides/ci.md
    - href: guides/versions.md
    - href: guides/external-links.md
- name: Reference
  expanded: true
  items:
  - uid: commands
  - href: reference/config.md
  - uid: config-keys
  - uid: findings
  - href: reference/output-formats.md
  - href: reference/markdown.md
  - href: reference/code-blocks.md
  - href: reference/math.md
  - href: reference/schema-keywords.md
  - href: reference/schemas.md
  - href: reference/built-in-types.md
  - href: reference/compat.md
  - href: reference/theme.md
  - href: reference/templates.md
  - href: reference/limits.md
  - href: reference/performance.md
  - href: reference/conformance.md
  - name: Python API
    href: api/toc.yml
- name: For contributors
  items:
  - href: internals/architecture.md
  - href: internals/fast-paths.md
