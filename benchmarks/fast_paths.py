"""Measure what each fast path saves: the processor time of a cold build with it, and without.

python benchmarks/fast_paths.py [--runs 5] [--prose SITE] [--api SITE] [--only NAME]

With no site named, made-up ones are used. The Python site is the reference of the package rich.
Each build has one process, no cache and no search index.
"""

import argparse
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

import rich
from generated_site import write_site
from python_reference import set_up_docbuild

_MISS = "from docbuild.formats.fast_path import FastPathMiss\ndef miss(text): raise FastPathMiss\n"
# For each fast path: the code that turns it off, and the sites that it is meant for.
FAST_PATHS = {
    "Markdown parser": (
        "import docbuild.markdown.parser_factory as m; m.install_fast_parser = lambda md: None",
        ("prose", "api"),
    ),
    "Lexer": (
        "import docbuild.markdown.highlighting.highlighter as m; m.fast_lexer = lambda *a, **k: None",
        ("prose", "small"),
    ),
    "Colours by lines": (
        "import re, docbuild.markdown.highlight as m; m._FLAT_YAML = re.compile('(?!)')",
        ("prose",),
    ),
    "YAML as JSON": (_MISS + "import docbuild.formats.yaml_reader as m; m.read_json_line = miss", ("python",)),
    "YAML by lines": (_MISS + "import docbuild.formats.yaml_reader as m; m.read_lines = miss", ("api", "small")),
    "YAML by entries": (_MISS + "import docbuild.formats.yaml_reader as m; m.read_by_entries = miss", ("api",)),
    "Glob matcher": ("import docbuild.project.globs as m; m.fast_matcher = m.full_matcher", ("small",)),
}
_BUILD = "import sys, runpy; sys.argv[0] = 'docbuild'; runpy.run_module('docbuild', run_name='__main__')"


def write_api_site(folder, classes=300):
    """Write ManagedReference files that repeat their references, as generated ones do."""
    folder.mkdir()
    for number in range(classes):
        uid = f"Harbour.Boat{number}"
        members = [f"{uid}.Sail{member}" for member in range(15)]
        lines = ["### YamlMime:ManagedReference", "items:", f"- uid: {uid}", f"  name: Boat{number}"]
        lines += ["  type: Class", f"  summary: Boat number {number}.", "  children:"]
        lines += [f"  - {member}" for member in members]
        for member in members:
            lines += [f"- uid: {member}", f"  parent: {uid}", f"  name: {member}", "  type: Property"]
            lines += [f"  summary: Gets `{member}`.", "  syntax:", "    content: public int Sail { get; }"]
        lines.append("references:")
        for reference in range(number % 50, number % 50 + 100):
            name = f"System.Type{reference}"
            lines += [f"- uid: {name}", f"  commentId: T:{name}", "  isExternal: true", f"  name: {name}"]
            lines += ["  spec.csharp:", f"  - uid: {name}", f"    name: {name}", "  - name: (", "  - name: )"]
        (folder / f"{uid}.yml").write_text("\n".join(lines) + "\n")


def cpu_seconds(site, prelude):
    with tempfile.TemporaryDirectory() as output:
        # The command slows the collector down before it imports anything, so the prelude must run that way too.
        code = f"import gc; gc.set_threshold(200_000, 5, 20)\n{prelude}\n{_BUILD}"
        flags = ["-o", output, "-j", "1", "--no-cache", "-m", "_enableSearch=false"]
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        subprocess.run([sys.executable, "-c", code, "build", site, *flags], check=True, capture_output=True)
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def compare(site, prelude, runs):
    """Give the least time with a fast path and without it. The runs alternate, so that noise falls on both."""
    times = [(cpu_seconds(site, ""), cpu_seconds(site, prelude)) for _ in range(runs)]
    return [min(column) for column in zip(*times, strict=True)]


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--runs", type=int, default=5)
    parser.add_argument("--prose", type=Path, help="a site of articles")
    parser.add_argument("--api", type=Path, help="a site of ManagedReference files")
    parser.add_argument("--only", choices=FAST_PATHS, help="measure just this fast path")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        made_up = {name: Path(scratch, name) for name in ("prose", "api", "small", "python")}
        write_site(made_up["prose"], 500)
        write_site(made_up["small"], 10)
        write_api_site(made_up["api"])
        set_up_docbuild(made_up["python"], Path(rich.__file__).parent.parent, "rich")
        sites = made_up | {name: site for name in ("prose", "api") if (site := getattr(arguments, name))}
        print("| Fast path | Site | With it | Without it | Saved |\n|---|---|--:|--:|--:|")
        names = [arguments.only] if arguments.only else FAST_PATHS
        for name in names:
            prelude, meant_for = FAST_PATHS[name]
            for kind in meant_for:
                runs = arguments.runs * 4 if kind == "small" else arguments.runs
                fast, plain = compare(sites[kind], prelude, runs)
                print(f"| {name} | {kind} | {fast:.3f} s | {plain:.3f} s | {1 - fast / plain:.0%} |", flush=True)


if __name__ == "__main__":
    main()
