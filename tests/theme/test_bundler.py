"""The bundler takes what a formatter writes, and changes nothing that a script or a style sheet means."""

import pytest
import quickjs

from docbuild.theme.javascript_source import without_spare_spaces

LIBRARY = "export const first = 1;\nexport function* $second() {}\n"
LITERAL = "a\n\n  // b\nimport c\n  "


def run_bundle(site, source):
    built = site("-- a.md --\n").write("t/scripts/docbuild.js", source).write("t/scripts/library.js", LIBRARY)
    assert built.build().codes == []
    return quickjs.Context().eval(built.read("public/docbuild.js") + "globalThis.result")


@pytest.mark.parametrize(
    "statement",
    [
        'import {\n  first as one, // why\n  $second,\n} from "./library.js"; // note',
        "import { first as one } from './library.js'",
    ],
)
def test_imports_may_be_formatted_in_any_way(site, statement):
    assert run_bundle(site, f"{statement}\nglobalThis.result = one;\n") == 1


@pytest.mark.parametrize(
    ("expression", "value"),
    [
        (f"`{LITERAL}`", LITERAL),
        (f"`${{{{ a: `{LITERAL}` }}.a}}\\`{LITERAL}`", f"{LITERAL}`{LITERAL}"),
        (f'"//`".replace(/[/`"]+/, "") + 4 / 2 + /* ` */ `{LITERAL}/`', f"2{LITERAL}/"),
    ],
)
def test_template_literals_stay_whole(site, expression, value):
    assert run_bundle(site, f"// It's a `comment.\nglobalThis.result = {expression};\n") == value


def test_spaces_go_from_code_but_not_from_literals():
    source = 'const a = { b: "x , y" };\nif (/ ; /.test(`${f(1, 2)} : ${`( )`}`)) return a - -1;\n'
    assert (
        without_spare_spaces(source) == 'const a={b:"x , y"};if (/ ; /.test(`${f(1,2)} : ${`( )`}`))return a - -1;'
    )


def test_unsupported_export_is_located_after_a_literal_of_several_lines(site):
    built = site("-- a.md --\n").write("t/scripts/outline.js", f"const text = `{LITERAL}`;\nexport default 1;\n")
    assert built.build().where == "ApplyTemplateRendererError t/scripts/outline.js:6:0"


def test_css_string_that_looks_like_a_comment_stays(site):
    built = site(
        '-- a.md --\n-- t/css/print.css --\n/* it\'s gone */ a::after { content: "/* kept */"; }\n'
    ).build()
    assert 'a::after { content: "/* kept */"; }' in built.read("public/docbuild.css")
    assert "gone" not in built.read("public/docbuild.css")
