### YamlMime:Command
uid: tern.link
name: tern link
summary: Start keeping a folder in step, or join one that another machine has linked.
usage: tern link FOLDER [--code CODE] [--read-only]
options:
  - flag: --code
    value: CODE
    text: The pairing code that the first machine printed. It works once, for ten minutes.
  - flag: --read-only
    text: Receive changes, but send none.
    since: 2.10
guide: ../guide/first-sync.md#link-a-folder
seeAlso: [tern.sync]
