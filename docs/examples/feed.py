"""A docbuild plugin that writes an Atom feed of the pages that have a date."""

from datetime import date
from xml.etree.ElementTree import Element, SubElement, tostring

from docbuild.plugins import Location, Setting


def register(registry):
    registry.add_settings(Setting("feedSize", "How many pages the feed lists.", {"type": "integer"}))
    bad_date = registry.add_code("BadFeedDate", "warning", "A page's `date` is not a day like 2026-01-31.")
    size = registry.setting("feedSize").integer() or 20

    def generate_feed(site, report):
        posts = []
        for page in site.pages():
            written = site.metadata(page).get("date")
            if written is None:
                continue
            try:
                posts.append((date.fromisoformat(str(written)), page))
            except ValueError:
                report(bad_date.at(Location(page.source), f"`{written}` is not a date", "write it like 2026-01-31"))
        if posts:
            newest = sorted(posts, reverse=True)[:size]
            yield "feed.xml", atom_feed(site, newest)

    registry.add_generator(generate_feed)


def atom_feed(site, posts):
    name = site.global_metadata.get("_appName", "News")
    feed = Element("feed", xmlns="http://www.w3.org/2005/Atom")
    SubElement(feed, "title").text = name
    SubElement(SubElement(feed, "author"), "name").text = name
    SubElement(feed, "id").text = site.base_url
    SubElement(feed, "updated").text = f"{posts[0][0]}T00:00:00Z"
    for day, page in posts:
        entry = SubElement(feed, "entry")
        SubElement(entry, "title").text = page.title
        SubElement(entry, "id").text = page.url
        SubElement(entry, "link", href=page.url)
        SubElement(entry, "updated").text = f"{day}T00:00:00Z"
        SubElement(entry, "summary").text = page.description
    return tostring(feed, encoding="utf-8", xml_declaration=True)
