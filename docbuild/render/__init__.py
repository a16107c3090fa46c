"""Find a template and apply it."""
