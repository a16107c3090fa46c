"""Time the `docbuild` command, with search off."""

import statistics
import subprocess
import sys
import time


def build_seconds(folder, *flags):
    start = time.perf_counter()
    subprocess.run(
        [sys.executable, "-m", "docbuild", "build", "--warningsAsErrors", "-m", "_enableSearch=false", *flags],
        cwd=folder,
        check=True,
        capture_output=True,
    )
    return time.perf_counter() - start


def rebuild_seconds(page, runs=7):
    """The median time of a build after `page`, which lies beside the config, has changed."""
    times = []
    for run in range(runs):
        with page.open("a") as file:
            file.write(f"\n\nEdit {run}.\n")
        times.append(build_seconds(page.parent))
    return statistics.median(times)
