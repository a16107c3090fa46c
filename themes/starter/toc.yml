- name: Welcome
  href: index.md
- name: Guide
  expanded: true
  items:
    - href: guide/writing.md
- name: Releases
  expanded: true
  items:
    - uid: release.1.0
