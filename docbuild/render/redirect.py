"""The page that stands in for one that has moved."""

from html import escape


def redirect_page(target: str) -> str:
    address = escape(" ".join(target.split()).replace("'", "%27"))
    return (
        '<!DOCTYPE html>\n<html>\n<head>\n<meta charset="utf-8">\n'
        f'<meta http-equiv="refresh" content="0;URL=\'{address}\'">\n<meta name="robots" content="noindex">\n'
        f'<title>{address}</title>\n</head>\n<body><a href="{address}">{address}</a></body>\n</html>\n'
    )
