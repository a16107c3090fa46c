"""Microsoft Learn's rules for paths, URLs, redirections and versions. Only a build with `--learn` imports this."""
