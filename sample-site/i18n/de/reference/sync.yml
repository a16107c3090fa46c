### YamlMime:Command
uid: tern.sync
summary: Änderungen mit den anderen Geräten austauschen, *einmal* oder fortlaufend.
options:
  - flag: --watch
    text: Weiterlaufen und bei jeder Änderung einer Datei abgleichen.
  - flag: --limit
    text: Die Übertragungsrate begrenzen.
