"""Inputs for property tests. `FUZZ=100 pytest FILE` tries a hundred times as many, and new ones each time."""

import os

from hypothesis import HealthCheck, settings
from hypothesis import strategies as st

_FUZZ = int(os.environ.get("FUZZ", "0"))

_SCALARS = [
    *("a", "b c", "1", "0", "-1", "1.5", "1.10", "007", "1e3", "0x1F", "true", "True", "null", "~", "no", "="),
    *("'a'", "'a''b'", "'a", "a'", "'a' b'", '"a"', '"a\\n"', '"a', 'a"', "''", "[]", "{}", "[a, b]", "[a,", "b]"),
    *(
        "a: b",
        "a:b",
        "a:",
        "a #c",
        "a#c",
        "#c",
        "a ",
        "- a",
        "-",
        "-a",
        "? a",
        "|",
        ">-",
        "|+",
        "&x a",
        "*x",
        "!t a",
    ),
    *("%a", "@a", "é", "a\tb", "a\u2028b", "\u241e", "2024-01-02", "---", "...", "<<", "", "", "", "", ""),
]


def seeded(examples):
    """Settings that try the same examples on every run."""
    return settings(
        max_examples=examples * (_FUZZ or 1),
        derandomize=not _FUZZ,
        database=None,
        deadline=None,
        suppress_health_check=list(HealthCheck),
    )


def json_values(words=(), keys=()):
    text = st.sampled_from([*words, *_SCALARS, "a\nb", "\n", " a", "\x85", "\x00", "\ufeff", "😀"])
    scalars = st.none() | st.booleans() | st.integers(-3, 3) | st.just(1.5) | text
    names = st.sampled_from(keys) if keys else text.filter(lambda key: key != "<<")
    return st.recursive(
        scalars, lambda inner: st.lists(inner, max_size=3) | st.dictionaries(names, inner, max_size=3), max_leaves=8
    )


@st.composite
def yaml_texts(draw):
    """A sound document with a few of its lines changed, since random lines are hardly ever YAML."""
    chance = draw(st.randoms(use_true_random=True))

    def block(indent, depth, is_list):
        for key in chance.sample("abcd", chance.randint(1, 3)):
            start = " " * indent + ("- " if is_list else f"{key}: ")
            if depth > 2 or chance.random() < 0.5:
                yield start + chance.choice(_SCALARS if chance.random() < 0.15 else ["a", "1", "true"])
            elif is_list and chance.random() < 0.8:
                first, *rest = block(indent + 2, depth + 1, False)
                yield from (start + first.lstrip(), *rest)
            else:
                inner_is_list = chance.random() < 0.6
                yield start.rstrip()
                yield from block(
                    indent + chance.choice([0, 0, 1] if inner_is_list else [2, 3]), depth + 1, inner_is_list
                )

    lines = list(block(0, 0, chance.random() < 0.2))
    for _ in range(chance.randint(0, 2)):
        number = chance.randrange(len(lines))
        line, other = lines[number], " " * chance.randint(0, 4) + chance.choice(_SCALARS)
        lines[number : number + 1] = chance.choice([[line, other], [line, line], [f" {line}"], [line[1:]], [other]])
    return "\n".join(lines) + chance.choice(["\n", "\n", "\n", "", "\n\n"])
