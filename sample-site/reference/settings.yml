### YamlMime:Settings
uid: tern.settings
name: Settings
summary: |
  Settings go in `tern.toml`. One in a linked folder beats
  [the one for your account](../guide/install.md#where-settings-live).
sample: ../images/precedence.svg
settings:
  - uid: tern.settings.conflicts.merge
    name: conflicts.merge
    summary: Merge text files that changed on two machines. See <xref:guide.conflicts>.
    kind: boolean
    initial: false
  - uid: tern.settings.history.days
    name: history.days
    summary: How long <xref:tern.restore> can reach back.
    kind: integer
    initial: 30
  - uid: tern.settings.network.limit
    name: network.limit
    summary: The most that Tern sends in a second. `0` is no limit.
    kind: size
    initial: 0
    scope: account
