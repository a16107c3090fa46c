### YamlMime:Command
uid: tern.sync
name: tern sync
summary: Exchange changes with the other machines, *once* or continuously.
usage: tern sync [FOLDER] [--watch] [--limit RATE]
options:
  - flag: --watch
    text: Keep running, and sync whenever a file changes.
  - flag: --limit
    value: RATE
    text: Limit the transfer rate.
    since: 3.0
example: ../samples/sync-session.txt
compat: tern.sync
seeAlso: [guide.conflicts, tern.restore]
