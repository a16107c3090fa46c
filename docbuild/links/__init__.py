"""Uids, xref maps, links and anchors."""
