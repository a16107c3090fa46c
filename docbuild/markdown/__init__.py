"""DocFX Markdown, as markdown-it-py rules."""
