- name: Commands
  href: commands.yml
  items:
    - uid: tern.link
    - uid: tern.sync
    - uid: tern.restore
- uid: tern.settings
- uid: tern.plans.home
- name: Plan format
  uid: tern.plan-format
- href: hub-api.yml
