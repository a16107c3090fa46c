"""Output paths that have a fixed meaning to hosts and search engines."""

NOT_FOUND = "404.html"
SITEMAP = "sitemap.xml"
