"""Report an exception that docbuild did not expect."""

from msgspec.structs import replace

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import Finding, Location


def internal_error(error: BaseException, location: Location | None) -> Finding:
    """Make the finding for a bug in docbuild."""
    where = ""
    entry = error.__traceback__
    while entry:
        where = f" in {entry.tb_frame.f_globals.get('__name__')}, line {entry.tb_lineno}"
        entry = entry.tb_next
    message = _encodable(f"docbuild failed with {type(error).__name__}{where}: {error}")
    advice = "please report this, with the file that causes it and the traceback that `--verbose` prints"
    return replace(codes.INTERNAL_ERROR.at(location, message, advice), traceback=format_traceback(error))


def describe_exception(error: BaseException) -> str:
    detail = error.msg if isinstance(error, SyntaxError) else str(error)
    return _encodable(f"{type(error).__name__}: {detail}" if detail else type(error).__name__)


def format_traceback(error: BaseException) -> str:
    import traceback

    return _encodable("".join(traceback.format_exception(error)))


def traceback_lines(error: BaseException) -> list[tuple[str, int]]:
    """List the file and line of each call that led to the error, the innermost last."""
    import traceback

    return [(frame.f_code.co_filename, line) for frame, line in traceback.walk_tb(error.__traceback__)]


def _encodable(text: str) -> str:
    """Replace lone surrogates, which the cache could not store."""
    return text.encode(errors="replace").decode()
