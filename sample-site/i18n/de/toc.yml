- name: Anleitung
  href: guide/
- name: Referenz
  href: reference/
- name: Formate
  items:
    - name: Einstellungen
      uid: tern.settings
    - name: Pläne
      uid: tern.plan-format
    - name: Hub-API
      href: reference/hub-api.yml
