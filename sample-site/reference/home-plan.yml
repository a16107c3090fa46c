### YamlMime:Plan
uid: tern.plans.home
name: Home plan
summary: For a household with one hub. To write your own, see the [plan format](xref:tern.plan-format).
history: 90
stores:
  - kind: disk
    capacity: 500
    path: /srv/tern
  - kind: bucket
    capacity: 2000
    tier: cold
