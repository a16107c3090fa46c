"""Marks for tests that need what Windows, or Wine, does not have. Each says what that is."""

import ctypes
import os
import sys
import tempfile
from pathlib import Path

import pytest

from docbuild.system.paths import ignores_case

IS_WINDOWS = sys.platform == "win32"
IS_WINE = IS_WINDOWS and hasattr(ctypes.windll.ntdll, "wine_get_version")


def windows_lacks(what):
    """Skip a test on Windows. `what` completes the sentence "Windows has no …"."""
    return pytest.mark.skipif(IS_WINDOWS, reason=f"Windows has no {what}")


def wine_lacks(what):
    """Skip a test under Wine, though not on Windows."""
    return pytest.mark.skipif(IS_WINE, reason=f"Wine has no {what}")


def _can_make_symlinks():
    with tempfile.TemporaryDirectory() as folder:
        try:
            os.symlink("target", os.path.join(folder, "link"))
        except OSError:
            return False
        # Wine reports success, and makes none.
        return os.path.islink(os.path.join(folder, "link"))


HAS_SYMLINKS = _can_make_symlinks()
IGNORES_CASE = ignores_case(Path(tempfile.gettempdir()))

needs_case_sensitive_disk = pytest.mark.skipif(
    IGNORES_CASE, reason="needs a disk on which two names can differ only in letter case"
)
needs_posix_shell = windows_lacks("POSIX shell")
only_on_windows = pytest.mark.skipif(not IS_WINDOWS, reason="only Windows can show this; see .ci/windows")


def symlink_or_skip(link, target):
    """Make a symbolic link, or skip the test where that cannot be done."""
    if not HAS_SYMLINKS:
        pytest.skip("needs symbolic links, which Wine lacks and Windows allows only in Developer Mode")
    link.symlink_to(target, target_is_directory=target.is_dir())
