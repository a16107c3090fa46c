"""Tables of contents: read them, resolve them, and pick each page's."""
