"""One value of the config, read with its place so that a wrong shape is a located error."""

from dataclasses import dataclass
from typing import Any, TypeVar

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingError, Location
from docbuild.formats.parsed_file import ParsedFile
from docbuild.formats.pointer import ValuePath, kind_of, value_at
from docbuild.project.config.located import LocatedString

T = TypeVar("T")


@dataclass(frozen=True)
class ConfigNode:
    """A value in the config. Its methods return it as a given type, or raise an error that points at it.

    `node["key"]` is a member of a mapping. A key that is absent gives a node whose `value` is None.
    """

    data: ParsedFile
    value: Any
    path: ValuePath = ()

    @classmethod
    def of(cls, data: ParsedFile) -> "ConfigNode":
        return cls(data, data.value)

    def __getitem__(self, name: str) -> "ConfigNode":
        """Return the member `name`, in any letter case as in DocFX. An absent one has the value None."""
        members = self.mapping()
        key = name if name in members else next((key for key in members if key.lower() == name.lower()), name)
        return ConfigNode(self.data, members.get(key), (*self.path, key))

    def __bool__(self) -> bool:
        return bool(self.value)

    @property
    def location(self) -> Location:
        return self.data.locate(self.path)

    @property
    def key_location(self) -> Location:
        return self.data.locate(self.path, key=True)

    def mapping(self) -> dict[str, Any]:
        return self._expect(dict, "a mapping", {})

    def members(self) -> list[tuple[str, "ConfigNode"]]:
        """Return the keys of a mapping, each with its value."""
        return [(key, self[key]) for key in self.mapping()]

    def items(self) -> list["ConfigNode"]:
        """Return the items of a list. Any other value stands for a list of one."""
        if not isinstance(self.value, list):
            return [] if self.value is None else [self]
        return [
            ConfigNode(self.data, item, (*self.path, n)) for n, item in enumerate(self.value) if item is not None
        ]

    def text(self, default: str = "") -> str:
        if isinstance(self.value, str) and "\0" in self.value:
            raise self.exception("a setting cannot hold a null character")
        if isinstance(self.value, int | float) and self.path:
            # In YAML, `dest: 2.0` means the text.
            holder = value_at(self.data.value, self.path[:-1])
            if holder and isinstance(typed := self.data.raw_scalar(holder, self.path[-1]), str):
                return typed
        return self._expect(str, "a string", default)

    def names(self) -> list[LocatedString]:
        """Return the strings of a list, each with its place."""
        return [LocatedString(item.text(), item.location) for item in self.items()]

    def flag(self) -> bool:
        if isinstance(self.value, str) and self.value.lower() in ("true", "false"):
            return self.value.lower() == "true"
        return self._expect(bool, "true or false", False)

    def integer(self) -> int:
        return self._expect(int, "a whole number", 0)

    def exception(self, message: str, help: str | None = None) -> FindingError:
        """Make the error to raise when this value cannot be used."""
        return codes.INVALID_CONFIG.exception(self.location, message, help)

    def _expect(self, kind: type[T], wanted: str, default: T) -> T:
        if self.value is None:
            return default
        if not isinstance(self.value, kind):
            name = next((f"`{step}`" for step in reversed(self.path) if isinstance(step, str)), "the file")
            raise self.exception(f"{name} must be {wanted}, but is {kind_of(self.value)}")
        return self.value
