"""What a reference page costs. Give it the paths of schemas or OpenAPI files."""

import json
import statistics
import sys
import tempfile
from pathlib import Path
from shutil import rmtree

from timing import build_seconds

for file in (Path(each).resolve() for each in sys.argv[1:]):
    with tempfile.TemporaryDirectory() as name:
        site, times = Path(name), []
        config = {"build": {"content": [{"files": file.name, "src": str(file.parent)}], "output": "out"}}
        (site / "docfx.json").write_text(json.dumps(config))
        for _ in range(5):
            times.append(build_seconds(site))
            rmtree(site / ".docbuild")
        page = max(each.stat().st_size for each in site.glob("out/*.html"))
        sizes = f"{file.stat().st_size // 1000} kB in, {page // 1000} kB out"
        print(f"{file.name}: {sizes}, {statistics.median(times):.2f} s")
