"""What the PDF of a large site costs in time and memory: `python benchmarks/pdf.py [PAGES]`. It needs Linux."""

import resource
import sys
import tempfile
import time
from pathlib import Path

from generated_site import path_of, write_site

from docbuild import Options
from docbuild.pdf.build_with_pdfs import PdfBuild


def measure(label, site):
    build = PdfBuild()
    start = time.perf_counter()
    result = build.run(site, Options(metadata={"_enableSearch": False}))
    seconds = time.perf_counter() - start
    assert result.ok, result.findings
    own = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    child = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024
    size = (result.output / "toc.pdf").stat().st_size / 1e6
    print(f"{label}: {seconds:.1f} s, {build.printed['toc.pdf']:,} sheets, {size:.0f} MB")
    print(f"  peak memory so far: docbuild {own:.0f} MB, largest other process {child:.0f} MB", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        site = Path(name)
        write_site(site, int(sys.argv[1]) if len(sys.argv) > 1 else 1000)
        measure("first print", site)
        measure("with no change", site)
        with (site / path_of(0)).open("a") as page:
            page.write("\nAn edit.\n")
        measure("after an edit", site)
