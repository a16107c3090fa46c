"""Print a site's tables of contents as PDF books, with the browser that is installed."""
