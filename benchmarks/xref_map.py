"""What an xref map the size of .NET's costs a build."""

import json
import tempfile
from pathlib import Path

from timing import build_seconds, rebuild_seconds

ENTRIES = 345_000


def entry(number):
    member = f"Type{number}.Member(System.String,System.Int32)"
    uid = f"System.Space{number % 500}.{member}"
    return {
        "uid": uid,
        "name": f"Member{number}(String, Int32)",
        "href": f"https://example.org/api/{uid.lower()}",
        "commentId": f"M:{uid}",
        "fullName": uid,
        "nameWithType": member,
    }


with tempfile.TemporaryDirectory() as name:
    site = Path(name)
    (site / "map.json").write_text(json.dumps({"references": [entry(number) for number in range(ENTRIES)]}))
    (site / "docfx.json").write_text('{"build": {"content": "a.md", "xref": "map.json"}}')
    (site / "a.md").write_text(f"<xref:{entry(7)['uid']}>")
    print(f"map: {(site / 'map.json').stat().st_size / 1e6:.0f} MB")
    print(f"first build: {build_seconds(site):.2f} s")
    print(f"later builds: {rebuild_seconds(site / 'a.md'):.2f} s")
