"""How the time to read C# grows with its size, and how it compares with building the pages.

With no argument, it makes solutions of 400 and 4,000 types. Given configs, it measures those projects instead.
Times are CPU seconds of one process, with no cache and no search index.
"""

import json
import sys
import tempfile
import time
from pathlib import Path

from docbuild import Options, build_site
from docbuild.engine.metadata import write_metadata

TYPES_IN_A_PROJECT = 40
PROJECT = """<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup><TargetFramework>net8.0</TargetFramework><ImplicitUsings>enable</ImplicitUsings></PropertyGroup>
  <ItemGroup>{references}</ItemGroup>
</Project>
"""
CORE = """namespace Core;
/// <summary>Holds a <typeparamref name="T"/>.</summary>
public abstract class Store<T> : IDisposable {
    /// <summary>Finds the <typeparamref name="T"/> with a <paramref name="key"/>.</summary>
    /// <param name="key">What to look for.</param>
    public abstract T Find(string key);
    public void Dispose() {}
}
"""
CLASS = """using Core;
using Vendor.Parts;
namespace Area{project};
/// <summary>The store after <see cref="Type{previous}"/>.</summary>
public class Type{number} : Store<List<Type{previous}>> {{
    /// <summary>How many it holds at most.</summary>
    public const int Limit = {number} * 2 + 1;
    /// <inheritdoc/>
    public override List<Type{previous}> Find(string key) => new();
{methods}}}
"""
METHOD = """    /// <summary>Step {step}, within <see cref="Limit"/>. Fails with <see langword="null"/>.</summary>
    /// <param name="part">The part to fit.</param>
    public async Task<int?> Step{step}(Part part, int count = Limit, CancellationToken token = default) {{
        for (var index = 0; index < count; index++) {{
            if (await part.Fit(index, token) is {{ Length: > 0 }} found) {{ return found.Length; }}
        }}
        return null;
    }}
"""


def write_solution(folder, types):
    files = {"Core/Core.csproj": PROJECT.format(references=""), "Core/Store.cs": CORE}
    methods = "".join(METHOD.format(step=step) for step in range(5))
    for number in range(types):
        project, position = divmod(number, TYPES_IN_A_PROJECT)
        previous = number - 1 if position else number
        reference = '<ProjectReference Include="../Core/Core.csproj"/>'
        files[f"Area{project}/Area{project}.csproj"] = PROJECT.format(references=reference)
        text = CLASS.format(project=project, number=number, previous=previous, methods=methods)
        files[f"Area{project}/Type{number}.cs"] = text
    config = {"metadata": {"src": "*/*.csproj", "dest": "api"}, "build": {"content": "api/*.yml"}}
    files["docfx.json"] = json.dumps(config)
    for path, text in files.items():
        (folder / path).parent.mkdir(parents=True, exist_ok=True)
        (folder / path).write_text(text)


def measure(config, scratch):
    """Read the source into API files, and then build a site of nothing but those."""
    started = time.process_time()
    written = write_metadata(config, Options(cache=False), {"output": scratch.as_posix()})
    read = time.process_time()
    (scratch / "docfx.json").write_text(json.dumps({"build": {"content": "**/*.yml"}}))
    built = build_site(scratch, Options(cache=False, jobs=1, metadata={"_enableSearch": False}))
    finished = time.process_time()
    assert written.ok and built.ok
    per_page = 1000 * (read - started) / built.pages
    reading = f"reading {read - started:.1f} s ({per_page:.1f} ms a page)"
    print(f"{built.pages:6,} pages: {reading}, building {finished - read:.1f} s")


def main():
    with tempfile.TemporaryDirectory() as name:
        configs = [Path(argument) for argument in sys.argv[1:]]
        if not configs:
            for types in (400, 4000):
                configs.append(Path(name, f"solution-{types}"))
                write_solution(configs[-1], types)
        for number, config in enumerate(configs):
            measure(config, Path(name, f"site-{number}"))


if __name__ == "__main__":
    main()
