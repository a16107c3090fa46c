"""The content type of a file, by its name. The table is ours, because `mimetypes` differs between machines."""

_TEXT = {
    "text/html": "html htm",
    "text/css": "css",
    "text/javascript": "js mjs cjs",
    "text/markdown": "md markdown",
    "text/csv": "csv",
    "text/calendar": "ics",
    "text/vtt": "vtt",
    "text/yaml": "yml yaml",
    "text/plain": "txt text log ini toml cs vb fs py java c h cpp go rs rb sh ps1 sql diff patch",
    "application/json": "json map ipynb",
    "application/ld+json": "jsonld",
    "application/manifest+json": "webmanifest",
    "application/xml": "xml xsd xsl xaml",
    "application/xhtml+xml": "xhtml",
    "application/rss+xml": "rss",
    "application/atom+xml": "atom",
}
_OFFICE = "application/vnd.openxmlformats-officedocument"
_OTHER = {
    "image/svg+xml": "svg",
    "image/png": "png",
    "image/apng": "apng",
    "image/jpeg": "jpg jpeg",
    "image/gif": "gif",
    "image/webp": "webp",
    "image/avif": "avif",
    "image/bmp": "bmp",
    "image/tiff": "tif tiff",
    "image/x-icon": "ico",
    "font/woff2": "woff2",
    "font/woff": "woff",
    "font/ttf": "ttf",
    "font/otf": "otf",
    "application/vnd.ms-fontobject": "eot",
    "video/mp4": "mp4 m4v",
    "video/webm": "webm",
    "video/ogg": "ogv",
    "video/quicktime": "mov",
    "audio/mpeg": "mp3",
    "audio/mp4": "m4a",
    "audio/ogg": "ogg oga opus",
    "audio/wav": "wav",
    "application/pdf": "pdf",
    "application/wasm": "wasm",
    "application/zip": "zip nupkg",
    "application/gzip": "gz tgz",
    "application/x-tar": "tar",
    "application/epub+zip": "epub",
    f"{_OFFICE}.wordprocessingml.document": "docx",
    f"{_OFFICE}.spreadsheetml.sheet": "xlsx",
    f"{_OFFICE}.presentationml.presentation": "pptx",
}
_BY_EXTENSION = {
    extension: f"{name}; charset=utf-8" if name in _TEXT else name
    for name, extensions in (_TEXT | _OTHER).items()
    for extension in extensions.split()
}


def content_type(path: str) -> str:
    """Give the value of a file's `Content-Type` header, with the charset for text."""
    _, dot, extension = path.rpartition("/")[2].rpartition(".")
    return _BY_EXTENSION.get(extension.lower() if dot else "", "application/octet-stream")
