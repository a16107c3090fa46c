"""A stand-in for the token of markdown-it, which is much quicker to make."""

from typing import TYPE_CHECKING, Any

from msgspec import Struct
from msgspec.structs import replace

if TYPE_CHECKING:
    from markdown_it.token import Token as Token
else:

    class Token(Struct, gc=False):
        """The members of markdown-it's token that our rules use.

        The garbage collector does not see these tokens, so one must never lead back to itself.
        """

        type: str
        tag: str
        nesting: int
        attrs: dict[str, Any] = {}
        map: list[int] | None = None
        level: int = 0
        children: list["Token"] | None = None
        content: str = ""
        markup: str = ""
        info: str = ""
        meta: dict[str, Any] = {}
        block: bool = False
        hidden: bool = False

        def attrItems(self) -> list[tuple[str, Any]]:
            return list(self.attrs.items())

        def attrSet(self, name: str, value: Any) -> None:
            self.attrs[name] = value

        def attrJoin(self, name: str, value: str) -> None:
            self.attrs[name] = f"{self.attrs[name]} {value}" if name in self.attrs else value

        def copy(self, **changes: Any) -> "Token":
            return replace(self, **changes)
