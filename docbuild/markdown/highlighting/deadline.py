"""Stop a lexer that is stuck. On contrived code some of Pygments' patterns take hours, within one call."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from docbuild.diagnostics import codes


@contextmanager
def deadline(seconds: float) -> Iterator[None]:
    """Raise FindingError in a block that takes more than `seconds` of processor time.

    Only a signal can stop a pattern, so this does nothing on Windows or off the main thread.
    """
    if not hasattr(signal, "setitimer") or threading.current_thread() is not threading.main_thread():
        yield
        return

    def give_up(number: int, frame: object) -> None:
        advice = "split the block, or give it the language `text`"
        raise codes.TOO_DEEP.exception(None, "this code takes too long to colour", advice)

    before = signal.signal(signal.SIGVTALRM, give_up)
    signal.setitimer(signal.ITIMER_VIRTUAL, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, signal.SIG_DFL if before is None else before)
