### YamlMime:Command
uid: tern.restore
name: tern restore
usage: tern restore FILE [--at TIME]
options:
  - flag: --at
    value: TIME
seeAlso: [tern.settings.history.days]
