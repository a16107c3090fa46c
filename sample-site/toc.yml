- name: Guide
  href: guide/
- name: Reference
  href: reference/
