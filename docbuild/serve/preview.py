"""Set up a live preview."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from docbuild.cache.store import Store
from docbuild.project.config.load import find_config
from docbuild.project.options import Options
from docbuild.serve.plan import PreviewPlan
from docbuild.system.file_lock import locked


@contextmanager
def plan_preview(path: Path, options: Options) -> Iterator[PreviewPlan]:
    """Choose a cache for the preview, and hold it until the `with` block ends.

    It is the project's own cache, unless that is turned off, cannot be written, or serves another preview.
    """
    root, config_name = find_config(path)
    with ExitStack() as stack:
        cache = root / ".docbuild"
        if not (options.cache and _claim(cache, stack)):
            cache = Path(stack.enter_context(TemporaryDirectory(prefix="docbuild-", ignore_cleanup_errors=True)))
        yield PreviewPlan(root, root / (config_name or ""), replace(options, cache=True), cache.resolve())


def _claim(cache: Path, stack: ExitStack) -> bool:
    """Lock the preview's folder in `cache` until `stack` closes. Return whether that worked."""

    def give_up() -> None:
        raise BlockingIOError

    with suppress(OSError):
        Store(cache).prepare()
        (cache / "preview").mkdir(exist_ok=True)
        if not any(folder.is_symlink() for folder in (cache / "preview", cache / "preview" / "site")):
            stack.enter_context(locked(cache / "preview", give_up))
            return True
    return False
