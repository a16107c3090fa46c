### YamlMime:CommandList
title: Commands
intro: Every command takes `--help`. One that is given no folder acts on the linked folder that you are in.
commands: [tern.link, tern.sync, tern.restore]
