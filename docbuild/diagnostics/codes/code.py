"""A kind of finding, with its stable name and usual severity."""

from dataclasses import dataclass

from docbuild.diagnostics.finding import Finding, FindingError, Location, Severity

# Every code that docbuild itself defines, by name.
ALL: dict[str, "Code"] = {}


@dataclass(frozen=True)
class Code:
    """A kind of finding. Its methods make the findings."""

    name: str
    severity: Severity
    explanation: str

    def at(self, location: Location | None, message: str, help: str | None = None) -> Finding:
        """Make a finding with this code's own severity."""
        return Finding(self.severity, self.name, message, location, help)

    def error(self, location: Location | None, message: str, help: str | None = None) -> Finding:
        """Make the finding as an error, for the faults of this kind that DocFX fails the build on."""
        return Finding(Severity.ERROR, self.name, message, location, help)

    def warning(self, location: Location | None, message: str, help: str | None = None) -> Finding:
        """Make the finding as a warning, for the faults of this kind that cost readers something."""
        return Finding(Severity.WARNING, self.name, message, location, help)

    def suggestion(self, location: Location | None, message: str, help: str | None = None) -> Finding:
        """Make the finding as a suggestion, for the faults of this kind that may be meant."""
        return Finding(Severity.SUGGESTION, self.name, message, location, help)

    def exception(self, location: Location | None, message: str, help: str | None = None) -> FindingError:
        """Make the finding as an exception, to raise when the job cannot go on."""
        return FindingError(self.at(location, message, help))


def define(name: str, severity: Severity, explanation: str) -> Code:
    ALL[name] = Code(name, severity, explanation)
    return ALL[name]


def error(name: str, explanation: str) -> Code:
    return define(name, Severity.ERROR, explanation)


def warning(name: str, explanation: str) -> Code:
    return define(name, Severity.WARNING, explanation)


def suggestion(name: str, explanation: str) -> Code:
    return define(name, Severity.SUGGESTION, explanation)


def info(name: str, explanation: str) -> Code:
    return define(name, Severity.INFO, explanation)
