import pytest

from docbuild.templates import mustache_engine, scripts

PAGE = "t/conceptual.html.primary.tmpl"
SCRIPT = "t/conceptual.html.primary.js"


@pytest.mark.parametrize(
    ("template", "model", "text"),
    [
        ("{{#v}}y{{/v}}{{^v}}n{{/v}}", {"v": " False "}, "n"),
        ("{{#v}}[{{.}}]{{/v}}", {"v": [0, None, True, 3.0]}, "[0][][True][3]"),
        (
            "{{#v}}{{title}}{{a.b}}{{/v}}",
            {"title": "t", "a": {"b": 1}, "v": ["s", {"title": None, "a": {}}]},
            "t1t",
        ),
        ("{{v.1}}{{v.-1}}{{v.2}}", {"v": ["a", "b"]}, "b"),
        ("{{v}} {{{v}}}", {"v": "<'é日"}, "&lt;&#39;&#233;日 <'é日"),
        ("a\n\t{{#v}}\n  {{>p}}\n\t{{/v}}\nb", {"v": True}, "a\n  |p\nb"),
    ],
)
def test_mustache_follows_docfx(template, model, text):
    def load_partial(name, indent):
        return mustache_engine.parse(f"{indent}|{name}\n")

    assert mustache_engine.render(mustache_engine.parse(template), model, load_partial) == text


def test_folders_stack_and_directives_work(site):
    built = site(
        """
        -- a.md --
        # A
        -- t/conceptual.html.primary.tmpl --
        {{!master('./frame.tmpl')}}
        {{!include(/\\.css$/)}}
        {{>part}} $0 {{__global.hi}} {{wordCount}}
        -- t/conceptual.txt.aux.tmpl --
        {{_path}}
        -- t/frame.tmpl --
        <main>{{!body}}</main><a href="~/a.md#a"></a>
        -- t/part.tmpl.partial --
        base
        -- t/token.json --
        {"hi": "hello"}
        -- t/look/a.css --
        -- t/look/a.txt --
        -- t/top/part.tmpl.partial --
        top
        """,
        template=["t", "t/top"],
    ).build()
    assert built.html("a.html") == '<main>top$0 hello 0</main><a href="a.html#a"></a>'
    assert built.read("a.txt") == "a.html\n"
    assert (built.has("look/a.css"), built.has("look/a.txt"), built.has("public")) == (True, False, False)


def test_master_of_docfx_is_the_built_in_layout(markdown):
    built = markdown("# A", f"-- {PAGE} --\n{{{{!master(layout/_master.tmpl)}}}}\n<b>{{{{title}}}}</b>\n")
    assert built.html("a.html") == "<b>A</b>"
    assert "public/docbuild.css" in built.read("a.html")


def test_block_of_the_theme_can_be_overridden(markdown):
    layout = '{% extends "theme/layout/base.jinja" %}{% block footer %}<a href="~/a.md">mine</a>{% endblock %}'
    built = markdown("# A", f"-- t/layout/base.jinja --\n{layout}\n")
    assert '<a href="a.html">mine</a>' in built.read("a.html")
    assert '<a href="/a.html">mine</a>' in built.read("404.html")


@pytest.mark.parametrize(
    ("files", "where"),
    [
        (f"-- {PAGE} --\n{{{{#a}}}}\n{{{{/a}}}}\n x {{{{#b}}}}\n", f"{PAGE}:3:4"),
        (f"-- {PAGE} --\n{{{{>p}}}}\n-- t/p.tmpl.partial --\n\n{{{{/a}}}}\n", "t/p.tmpl.partial:2:1"),
        (f"-- {PAGE} --\n{{{{>p}}}}\n-- t/p.tmpl.partial --\n{{{{>p}}}}\n", f"{PAGE}:0:0"),
        ("-- t/conceptual.html.jinja --\n\n{% if %}\n", "t/conceptual.html.jinja:2:0"),
        ("-- t/conceptual.html.jinja --\n\n\n{{ 1 / 0 }}\n", "t/conceptual.html.jinja:3:0"),
    ],
)
def test_template_fault_is_one_located_error_for_all_pages(markdown, files, where):
    assert markdown("# A", files + "-- b.md --\n").where == f"ApplyTemplateRendererError {where}"


def test_unknown_document_type_is_shown_as_an_article(markdown):
    built = markdown("---\ndocumentType: Poster\n---\ntext")
    assert (built.where, built.html("a.html")) == ("UnknownContentTypeForTemplate a.md:2:15", "<p>text</p>")


def test_overrides_of_docfxs_theme_are_each_said_once(markdown):
    names = [
        "layout/_master.tmpl",
        "partials/navbar.tmpl.partial",
        "styles/main.js",
        "ManagedReference.extension.js",
    ]
    used = "-- t/X.html.tmpl --\n{{>partials/used}}\n-- t/partials/used.tmpl.partial --\n-- t/public/main.css --\n"
    built = markdown("# A", "".join(f"-- t/{name} --\n" for name in names) + used)
    assert {finding.location.file for finding in built.infos("IgnoredThemeFile")} == {f"t/{name}" for name in names}
    assert built.codes == []
    assert 'href="public/main.css"' in built.read("a.html")


def test_script_sees_portable_links_required_files_and_shared_models(site):
    built = site(
        """
        -- t/conceptual.html.primary.js --
        const words = require('./lib/' + 'words.js');
        exports.getOptions = (model) => ({isShared: model.title === 'B'});
        exports.transform = (model) => ({
          text: words.shout(model.title), body: model.__global._shared['~/sub/b.md'].conceptual,
          portable: model.conceptual.includes('~/sub/b.md'),
          where: templateUtility.resolveSourceRelativePath('sub/b.md', model._path),
        });
        -- t/lib/words.js --
        exports.shout = (text) => text + '!';
        -- t/conceptual.html.primary.tmpl --
        {{text}} {{portable}} {{where}} {{{body}}}
        -- a.md --
        # A
        [b](sub/b.md)
        -- sub/b.md --
        # B
        [a](../a.md) @nobody
        """
    ).build()
    assert built.html("a.html") == 'A! True sub/b.html<p><a href="a.html">a</a> @nobody</p>'


def test_extension_script_works_with_the_built_in_theme(markdown):
    script = "exports.postTransform = (m) => ({...m, conceptual: m.conceptual.replace('colour', 'hue')});"
    built = markdown("[colour](a.md)", f"-- t/conceptual.extension.js --\n{script}\n")
    assert built.html("a.html") == '<p><a href="a.html">hue</a></p>'


@pytest.mark.parametrize(
    ("script", "where"),
    [
        ("\nexports.transform = (m) => require('./lib.js').fail();", "ApplyTemplatePreprocessorError t/lib.js:2:0"),
        ("\n\nlet = = 1;", f"ScriptNotRun {SCRIPT}:3:0"),
        ("exports.transform = () => { for (;;); };", f"ApplyTemplatePreprocessorError {SCRIPT}:0:0"),
        (
            "exports.transform = () => { for (const all = []; ; ) all.push(new ArrayBuffer(1 << 20)); };",
            f"ApplyTemplatePreprocessorError {SCRIPT}:1:0",
        ),
        ("exports.transform = (m) => (console.warn('w'), m);", "ScriptMessage a.md:0:0"),
    ],
)
def test_script_faults(markdown, monkeypatch, script, where):
    monkeypatch.setattr(scripts, "TIME_LIMIT_SECONDS", 0.5)
    monkeypatch.setattr(scripts, "MEMORY_LIMIT_BYTES", 32 << 20)
    library = "-- t/lib.js --\nexports.fail = () => {\n  throw new Error('no');\n};\n"
    assert markdown("# A", f"-- {PAGE} --\n{{{{title}}}}\n{library}-- {SCRIPT} --\n{script}\n").where == where


def test_without_the_extra_the_message_names_it(markdown, monkeypatch):
    monkeypatch.setattr(scripts, "find_spec", lambda name: None)
    built = markdown("# A", f"-- {PAGE} --\n{{{{title}}}}\n-- {SCRIPT} --\n")
    assert "docbuild[js]" in built.finding.help
    assert built.html("a.html") == "A"


def test_models_are_exported_before_and_after_the_script(site, tmp_path):
    built = site(f"-- a.md --\n# A\n-- {SCRIPT} --\nexports.transform = (m) => ({{...m, title: 'B'}});\n")
    built.build(export_raw_model=True, export_view_model=True, view_model_folder=tmp_path / "views")
    assert built.json("a.raw.json")["title"] == "A"
    assert '"title": "B"' in (tmp_path / "views/a.view.json").read_text("utf-8")
    assert not built.build().has("a.raw.json")


def test_theme_folder_is_copied_over_the_site(site):
    built = site("-- a.md --\n-- inc/public/docbuild.css --\nmine\n", theme="inc").build()
    assert built.read("public/docbuild.css") == "mine\n"
