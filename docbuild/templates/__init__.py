"""Find templates, and apply them with Jinja or Mustache."""
