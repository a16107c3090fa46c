import json
import subprocess
import sys


# <after-sync>
def after_sync(changes):
    """Rebuild the index if any note changed."""
    notes = [change["path"] for change in changes if change["path"].endswith(".md")]
    if notes:
        subprocess.run(["make", "index"], check=True)
    # </after-sync>


after_sync(json.load(sys.stdin))
