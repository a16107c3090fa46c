### YamlMime:Release
uid: release.1.0
name: Version 1.0
summary: The *first* release. Start at [the guide](../guide/writing.md).
changes:
  - kind: added
    text: Everything.
