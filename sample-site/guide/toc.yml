- name: Getting started
  expanded: true
  items:
    - href: install.md
    - href: first-sync.md
- name: Going further
  expanded: true
  items:
    - uid: guide.conflicts
