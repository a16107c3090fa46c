- name: Start
  expanded: true
  items:
  - href: index.md
  - href: without-a-config.md
  - href: migrating.md
  - href: preview.md
  - href: publishing.md
  - href: ci.md
  - href: windows.md
- name: Write
  expanded: true
  items:
  - href: markdown.md
  - href: code-blocks.md
  - href: math.md
  - href: variables.md
  - href: last-change.md
  - href: links.md
  - href: page-types.md
  - href: built-in-types.md
  - href: schemas.md
  - href: reference-pages.md
  - href: csharp.md
  - href: python.md
  - href: compat.md
  - href: compat-reference.md
  - href: translations.md
  - href: learn.md
- name: Style
  expanded: true
  items:
  - href: theme.md
  - href: search.md
  - href: pdf.md
  - href: templates.md
  - href: plugins.md
- name: Look up
  expanded: true
  items:
  - href: commands.md
  - name: Python API
    href: api/toc.yml
  - href: config.md
  - href: config-keys.md
  - href: findings.md
  - href: limits.md
  - href: performance.md
  - href: fast-paths.md
  - href: conformance.md
  - href: architecture.md
