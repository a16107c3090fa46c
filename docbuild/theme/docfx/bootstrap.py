"""The classes of Bootstrap that content commonly uses: which they are, and the rules that follow a pattern.

css/docfx/bootstrap.css has the other rules.
"""

from collections.abc import Collection, Iterator, Mapping
from functools import lru_cache
from typing import Any

from docbuild.system.lazy_regex import lazy_pattern

_CLASS_ATTRIBUTE = lazy_pattern(r"""class=["']([^"']{3,})""")
_COMPONENT = lazy_pattern(
    r"(?:btn|card|badge|panel|list-group|container|col|ratio)(?:-.+)?|label-[a-z]+|jumbotron|well|lead|(?:visible|hidden)-xs|bg-white|clearfix"
    r"|img-(?:fluid|responsive|thumbnail|rounded|circle)|center-block|list-(?:unstyled|inline)"
    r"|table-striped|(?:text|bg|text-bg|border|alert)-(?:primary|secondary|light|dark)"
    r"|(?:text|bg|text-bg|border)-(?:success|info|warning|danger)"
)

_BREAKPOINTS = {"": 0, "-sm": 576, "-md": 768, "-lg": 992, "-xl": 1200}
_SPACES = {"0": "0px", "1": ".25rem", "2": ".5rem", "3": "1rem", "4": "1.5rem", "5": "3rem"}
_SIDES = {
    "": "",
    "t": "-top",
    "b": "-bottom",
    "s": "-inline-start",
    "e": "-inline-end",
    "x": "-inline",
    "y": "-block",
}
_ALIGNMENTS = {"start": "flex-start", "end": "flex-end", "center": "center"}
_COLOURS = ("primary", "secondary", "success", "info", "warning", "danger", "light", "dark")
_PLAIN_UTILITIES = {
    "text-left": "text-align:left",
    "text-right": "text-align:right",
    "text-justify": "text-align:justify",
    "text-nowrap": "white-space:nowrap",
    "text-break": "overflow-wrap:anywhere",
    "text-uppercase": "text-transform:uppercase",
    "text-lowercase": "text-transform:lowercase",
    "text-capitalize": "text-transform:capitalize",
    "text-decoration-none": "text-decoration:none",
    "text-decoration-underline": "text-decoration:underline",
    "text-muted": "color:var(--bs-secondary-color)",
    "text-body": "color:var(--bs-body-color)",
    "text-body-secondary": "color:var(--bs-secondary-color)",
    "text-reset": "color:inherit",
    "text-white": "color:#fff",
    "bg-transparent": "background-color:transparent",
    "bg-body-secondary": "background-color:var(--bs-secondary-bg)",
    "bg-body-tertiary": "background-color:var(--bs-tertiary-bg)",
    "fw-light": "font-weight:300",
    "fw-normal": "font-weight:400",
    "fw-semibold": "font-weight:600",
    "fw-bold": "font-weight:700",
    "fst-italic": "font-style:italic",
    "font-monospace": "font-family:var(--bs-font-monospace)",
    "lh-1": "line-height:1",
    "pull-left": "float:left",
    "pull-right": "float:right",
    "mw-100": "max-width:100%",
    "w-auto": "width:auto",
    "align-middle": "vertical-align:middle",
    "position-relative": "position:relative",
    "overflow-auto": "overflow:auto",
    "overflow-hidden": "overflow:hidden",
    "border": "border:1px solid var(--bs-border-color)",
    "border-0": "border:0",
    "border-top": "border-top:1px solid var(--bs-border-color)",
    "border-bottom": "border-bottom:1px solid var(--bs-border-color)",
    "rounded": "border-radius:var(--bs-border-radius)",
    "rounded-circle": "border-radius:50%",
    "rounded-pill": "border-radius:50rem",
    "shadow": "box-shadow:var(--bs-box-shadow)",
    "shadow-sm": "box-shadow:var(--bs-box-shadow-sm)",
    "shadow-lg": "box-shadow:var(--bs-box-shadow-lg)",
    **{f"w-{percent}": f"width:{percent}%" for percent in (25, 50, 75, 100)},
    **{f"h-{percent}": f"height:{percent}%" for percent in (25, 50, 75, 100)},
    **{f"fs-{step}": f"font-size:{size}rem" for step, size in enumerate((2.5, 2, 1.75, 1.5, 1.25, 1), 1)},
    **{
        f"display-{step}": f"font-size:clamp(2rem,1.2rem + 3.5vw,{5.5 - step / 2}rem);font-weight:300"
        for step in range(1, 7)
    },
    **{f"rounded-{step}": f"border-radius:{size}rem" for step, size in enumerate((0, 0.25, 0.375, 0.5, 1, 2))},
}


def uses_bootstrap(html: str, own_classes: Collection[str] = ()) -> bool:
    """Tell whether HTML reads a `--bs-*` property, or has a Bootstrap class that is not among `own_classes`."""
    if "--bs-" in html:
        return True
    values = set(_CLASS_ATTRIBUTE.findall(html))
    return any(name not in own_classes for value in values for name in _bootstrap_classes(value))


def page_uses_bootstrap(model: Mapping[str, Any], own_classes: Collection[str] = ()) -> bool:
    """Tell the same of an article's HTML and of its footer."""
    texts = (model.get("conceptual"), model.get("_appFooter"))
    return any(uses_bootstrap(text, own_classes) for text in texts if isinstance(text, str))


def patterned_rules() -> str:
    """Write the rules for each colour, and for the grid and the utilities at each breakpoint."""
    rules = [rule for colour in _COLOURS for rule in _colour_rules(colour)]
    rules += [_important(name, declaration) for name, declaration in _PLAIN_UTILITIES.items()]
    rules += [_important(f"border-{colour}", f"border-color:var(--bs-{colour})") for colour in _COLOURS]
    rules += [f":root{{--bs-gray-{step}00:hsl(210 12% {107 - step * 10}%)}}" for step in range(1, 10)]
    for breakpoint_name, width in _BREAKPOINTS.items():
        responsive = list(_grid_rules(breakpoint_name))
        responsive += [_important(name, declaration) for name, declaration in _utilities(breakpoint_name)]
        rules += [f"@media (min-width:{width}px){{", *responsive, "}"] if width else responsive
    return "@layer docbuild-bootstrap {\n" + "\n".join(rules) + "\n}\n"


@lru_cache(maxsize=1024)
def _bootstrap_classes(class_attribute: str) -> list[str]:
    return [
        name
        for name in class_attribute.split()
        if _COMPONENT.fullmatch(name) or (not name.startswith(("db-", "lang-")) and name in _utility_names())
    ]


@lru_cache(maxsize=1)
def _utility_names() -> frozenset[str]:
    responsive = (name for breakpoint_name in _BREAKPOINTS for name, _ in _utilities(breakpoint_name))
    return frozenset((*_PLAIN_UTILITIES, *responsive))


def _important(name: str, declaration: str) -> str:
    return f".{name}{{{declaration}!important}}"


def _colour_rules(colour: str) -> Iterator[str]:
    fill = f"var(--bs-{colour})"
    text = "#000" if colour in ("info", "warning", "light") else "#fff"
    yield f".btn-{colour}{{--bs-btn-bg:{fill};--bs-btn-color:{text};--bs-btn-border-color:{fill}}}"
    yield (
        f".btn-outline-{colour}{{--bs-btn-color:var(--bs-{colour}-text-emphasis);--bs-btn-border-color:{fill};"
        f"--bs-btn-hover-bg:{fill};--bs-btn-hover-color:{text}}}"
    )
    yield f".text-bg-{colour},.label-{colour}{{background-color:{fill};color:{text}}}"
    # The theme's colours follow `color-scheme`, so what lies on the colour stays readable in either scheme.
    scheme = "light" if text == "#000" else "dark"
    yield f".bg-{colour}{{background-color:{fill};color:{text};color-scheme:{scheme}}}"
    yield f".bg-{colour}-subtle{{background-color:var(--bs-{colour}-bg-subtle)}}"
    yield f".text-{colour}{{color:{'var(--bs-emphasis-color)' if colour == 'dark' else fill}!important}}"
    yield (
        f":root{{--bs-{colour}:rgb(var(--bs-{colour}-rgb));"
        f"--bs-{colour}-bg-subtle:color-mix(in srgb,{fill} 18%,light-dark(#fff,#000));"
        f"--bs-{colour}-border-subtle:color-mix(in srgb,{fill} 45%,light-dark(#fff,#000));"
        f"--bs-{colour}-text-emphasis:color-mix(in srgb,{fill} 60%,light-dark(#000,#fff))}}"
    )


def _grid_rules(at: str) -> Iterator[str]:
    yield f".row>.col{at}{{flex:1 0 0%}}.row>.col{at}-auto{{flex:none;width:auto}}"
    for count in range(1, 7):
        yield f".row.row-cols{at}-{count}>.col{{flex:none;width:calc(100%/{count})}}"
    for span in range(1, 13):
        share = f"{span / 12:.4%}"
        # Bootstrap 3, which DocFX's `default` has, calls the smallest size `xs`.
        yield f".row>:is(.col{at}-{span},.col{at or '-xs'}-{span}){{flex:none;width:{share}}}"
        yield f".offset{at}-{span},.col{at or '-xs'}-offset-{span}{{margin-inline-start:{share}}}"


def _utilities(at: str) -> Iterator[tuple[str, str]]:
    """Yield the name and the declaration of each utility class for one breakpoint."""
    for display in ("none", "inline", "inline-block", "block", "grid", "flex", "inline-flex"):
        yield f"d{at}-{display}", f"display:{display}"
    for direction in ("row", "column", "row-reverse", "column-reverse"):
        yield f"flex{at}-{direction}", f"flex-direction:{direction}"
    for wrap in ("wrap", "nowrap"):
        yield f"flex{at}-{wrap}", f"flex-wrap:{wrap}"
    yield f"flex{at}-fill", "flex:1 1 auto"
    for factor in (0, 1):
        yield f"flex{at}-grow-{factor}", f"flex-grow:{factor}"
        yield f"flex{at}-shrink-{factor}", f"flex-shrink:{factor}"
    for name, value in (_ALIGNMENTS | {gaps: f"space-{gaps}" for gaps in ("between", "around", "evenly")}).items():
        yield f"justify-content{at}-{name}", f"justify-content:{value}"
    for name, value in (_ALIGNMENTS | {"baseline": "baseline", "stretch": "stretch"}).items():
        yield f"align-items{at}-{name}", f"align-items:{value}"
        yield f"align-self{at}-{name}", f"align-self:{value}"
    for side in ("start", "end"):
        yield f"float{at}-{side}", f"float:inline-{side}"
    for alignment in _ALIGNMENTS:
        yield f"text{at}-{alignment}", f"text-align:{alignment}"
    for step, space in _SPACES.items():
        yield f"gap{at}-{step}", f"gap:{space}"
        yield f"g{at}-{step}", f"--bs-gutter-x:{space}!important;--bs-gutter-y:{space}"
    for letter, side in _SIDES.items():
        yield f"m{letter}{at}-auto", f"margin{side}:auto"
        for step, space in _SPACES.items():
            yield f"m{letter}{at}-{step}", f"margin{side}:{space}"
            yield f"p{letter}{at}-{step}", f"padding{side}:{space}"
