- name: Commands
  href: commands.yml
  items:
    - uid: tern.link
    - uid: tern.sync
    - uid: tern.restore
- uid: tern.settings
