"""Resolve a page's links and apply its templates."""
