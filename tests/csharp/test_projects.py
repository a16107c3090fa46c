"""Which files are read and how, and the types that come from packages."""

import pytest

from docbuild.sources.csharp.projects.frameworks import framework_symbols, read_framework
from tests.helpers.csharp import PROJECT, Api, api_of, csharp_site


def types_of(api):
    return sorted(uid for uid, item in api.items.items() if item["type"] == "Class")


def test_an_sdk_project_is_evaluated_with_its_imports(tmp_path):
    files = r"""
        -- Directory.Build.props --
        <Project>
          <PropertyGroup><Shared>$(MSBuildThisFileDirectory)shared\</Shared></PropertyGroup>
          <ItemGroup><Using Include="System.Text"/><Using Include="System.Uri" Alias="Url"/></ItemGroup>
        </Project>
        -- src/Directory.Build.props --
        <Project>
          <Import Project="$([MSBuild]::GetPathOfFileAbove('Directory.Build.props',
            '$(MSBuildThisFileDirectory)../'))"/>
        </Project>
        -- src/Port.csproj --
        <Project Sdk="Microsoft.NET.Sdk">
          <PropertyGroup>
            <TargetFrameworks>net8.0;net48</TargetFrameworks>
            <AssemblyName>$(MSBuildProjectName).Core</AssemblyName>
            <DefineConstants Condition="$(TargetFramework.StartsWith('net8')) and '$(Flavor)' == 'salt'">
              SALT</DefineConstants>
          </PropertyGroup>
          <ItemGroup>
            <Compile Remove="Old\**"/>
            <Compile Include="$(Shared)*.cs" Exclude="$(Shared)Not.cs"/>
            <ProjectReference Include="..\LIB\lib.csproj"/>
          </ItemGroup>
        </Project>
        -- src/A.cs --
        global using System.IO;
        #if SALT && NET6_0_OR_GREATER && RELEASE && !NETFRAMEWORK
        namespace Port { public class A : Lib.Base { public void M(StringBuilder a, Url b) {} } }
        #endif
        -- src/Old/B.cs --
        namespace Port { public class Old {} }
        -- src/obj/B.cs --
        namespace Port { public class Generated {} }
        -- shared/C.cs --
        namespace Port { public class C { public void M(Stream s) {} } }
        -- shared/Not.cs --
        namespace Port { public class Not {} }
        -- lib/Lib.csproj --
        <Project Sdk="Microsoft.NET.Sdk"/>
        -- lib/Base.cs --
        namespace Lib { public class Base : System.IDisposable {} }
    """
    api = Api(csharp_site(tmp_path, files, properties={"Flavor": "salt"}))
    assert (api.findings, types_of(api)) == ([], ["Port.A", "Port.C"])
    assert api.declaration("Port.A") == "public class A : Base, IDisposable"
    assert api["Port.A"]["assemblies"] == ["Port.Core"]
    assert {"Port.A.M(System.Text.StringBuilder,System.Uri)", "Port.C.M(System.IO.Stream)"} <= api.items.keys()


OLD_STYLE = r"""
    -- src/Port.csproj --
    <Project ToolsVersion="15.0" xmlns="http://schemas.microsoft.com/developer/msbuild/2003">
      <PropertyGroup Condition=" '$(Configuration)|$(Platform)' == 'Release|AnyCPU' ">
        <DefineConstants>SHIP</DefineConstants>
      </PropertyGroup>
      <ItemGroup><Compile Include="Code\a.cs"/></ItemGroup>
      <Import Project="$(MSBuildToolsPath)\Microsoft.CSharp.targets"/>
    </Project>
    -- src/Code/A.cs --
    #if SHIP
    namespace Port { public class A {} }
    #endif
    -- src/B.cs --
    namespace Port { public class Unlisted {} }
    -- All.sln --
    Project("{FAE04EC0}") = "Port", "src\Port.csproj", "{1}"
    Project("{2150E333}") = "Folder", "Folder", "{2}"
    -- All.slnx --
    <Solution><Folder Name="/a/"><Project Path="src/Port.csproj"/></Folder></Solution>
    -- All.slnf --
    {"solution": {"path": "All.sln", "projects": ["src\\Port.csproj"]}}
"""


@pytest.mark.parametrize("src", ["All.sln", "All.slnx", "All.slnf", {"cwd": "src", "files": "/**.csproj"}])
def test_solutions_and_old_projects(tmp_path, src):
    api = Api(csharp_site(tmp_path, OLD_STYLE, src=src))
    assert (api.findings, types_of(api)) == ([], ["Port.A"])


@pytest.mark.parametrize(
    ("moniker", "defined", "undefined"),
    [
        ("net10.0-windows", "NET NET10_0 NET5_0_OR_GREATER NETCOREAPP3_1_OR_GREATER WINDOWS", "NET11_0_OR_GREATER"),
        ("netstandard2.0", "NETSTANDARD NETSTANDARD2_0 NETSTANDARD1_3_OR_GREATER", "NETSTANDARD2_1_OR_GREATER"),
        ("net472", "NETFRAMEWORK NET472 NET45_OR_GREATER", "NET"),
    ],
)
def test_a_framework_defines_its_symbols(moniker, defined, undefined):
    symbols = framework_symbols(read_framework(moniker))
    assert set(defined.split()) <= symbols
    assert undefined not in symbols


@pytest.mark.parametrize(
    ("project", "fault"),
    [
        ("<Project>\n<ItemGroup>\n</Project>", "InvalidProject src/Bad.csproj:3"),
        (
            '<Project>\n<ItemGroup><Compile Include="Gone.cs"/></ItemGroup></Project>',
            "InvalidProject src/Bad.csproj:2",
        ),
        ('<!DOCTYPE a [<!ENTITY b "c">]><Project/>', "InvalidProject src/Bad.csproj:1"),
    ],
)
def test_a_faulty_project_is_located_and_the_others_are_read(tmp_path, project, fault):
    api = api_of(tmp_path, "public class A;", f"-- src/Bad.csproj --\n{project}")
    assert (api.faults, types_of(api)) == ([fault], ["Port.A"])


@pytest.mark.parametrize("files", ["", "-- bin/A.dll --\n", "-- bin/A.vbproj --\n"])
def test_what_needs_a_compiler_says_to_run_docfx(tmp_path, files):
    (finding,) = Api(csharp_site(tmp_path, files, src=["bin/*.dll", "bin/*.vbproj"])).findings
    assert (finding.code, finding.severity) == ("NeedsCompiler", "warning")
    assert "`docfx metadata`" in finding.help


def test_a_class_of_two_projects_is_merged_and_another_repeat_is_reported(tmp_path):
    site = csharp_site(tmp_path, "", src="**/*.csproj").write("two/Two.csproj", PROJECT)
    site.write("src/A.cs", "namespace Port; public class A { public int X; } public enum E {}")
    site.write("two/A.cs", "namespace Port; public class A { public int Y; } public enum E {}")
    api = Api(site)
    assert (api["Port.A"]["children"], api["Port.A"]["assemblies"]) == (["Port.A.X", "Port.A.Y"], ["Port", "Two"])
    assert api.faults == ["DuplicateApiItem two/A.cs:1"]


def test_the_namespace_of_a_packages_type_is_inferred_only_from_evidence(tmp_path):
    files = """
        -- src/B.cs --
        using Acme.Gears;
        namespace Port { public class B { public void One(Cog a) {} } }
        -- src/C.cs --
        using Acme.Gears; using Acme.Ropes; using Newtonsoft.Json;
        namespace Port { public class C { public void Two(Cog a, JsonReader b, Far.Away.Thing c) {} } }
        -- src/D.cs --
        using Left; using Right;
        namespace Port { public class D : Base, IThing { public void Three(Knot a) {} } }
    """
    api = api_of(tmp_path, "", files)
    assert {
        "Port.B.One(Acme.Gears.Cog)",
        "Port.C.Two(Acme.Gears.Cog,Newtonsoft.Json.JsonReader,Far.Away.Thing)",
        "Port.D.Three(Knot)",
    } <= api.items.keys()
    assert (api["Port.D"]["inheritance"], api["Port.D"]["implements"]) == (["System.Object", "Base"], ["IThing"])
    (finding,) = api.findings
    assert finding.code == "UnresolvedTypes"
    assert (
        "as written: `Base`, `IThing`, `Knot`; namespace inferred from `using`: `Acme.Gears.Cog`" in finding.message
    )


def test_loose_files_know_no_packages(tmp_path):
    files = """
        -- src/A.cs --
        using UnityEngine;
        #if EDITOR
        public class Mover : MonoBehaviour { [Tooltip("x")] public void Move(Vector3 to, List<int> path) {} }
        #endif
    """
    entry = {"src": "src/*.cs", "globalNamespaceId": "Global", "properties": {"DefineConstants": "EDITOR"}}
    api = Api(csharp_site(tmp_path, files, **entry))
    move = api["Global.Mover.Move(Vector3,List{System.Int32})"]
    assert move["syntax"]["content"] == "public void Move(Vector3 to, List<int> path)"
    assert move["syntax"]["parameters"][0]["type"] == "Global.Vector3"
    assert api["Global.Mover"]["inheritance"] == ["System.Object"]
