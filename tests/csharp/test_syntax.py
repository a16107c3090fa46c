"""Directives, and syntax errors."""

import pytest

from docbuild.sources.csharp.syntax.preprocessor import preprocess
from docbuild.sources.csharp.syntax.reader import read_source
from tests.helpers.csharp import api_of


def test_only_the_branches_that_are_taken_are_kept():
    text = """#define B
        #if A && !(B || C)
        no "
        #elif B == true // why
        one @"
        #if inside a string
        "
          #if X
          no
          #else
          two
          #endif
        #else
          #if B
          no
          #endif
        #endif
    """
    kept = preprocess(text, ["A"])
    assert kept.split() == ["one", '@"', "#if", "inside", "a", "string", '"', "two"]
    assert kept.count("\n") == text.count("\n")


@pytest.mark.parametrize(
    ("broken", "is_kept"),
    [
        ("public void Bad( { }", False),
        ("public int Bad(int a,, int b) { return 0; }", False),
        ("public List<int Bad;", False),
        ("public int Bad", False),
        ("public void Bad() { if (a) { b(); }", False),
        ("public void Bad() return; }", False),
        ("public class Bad : { public int X; }", False),
        ("public void Bad() { int x = ; }", True),
        ("public int Bad { get { return 1 +; } private set { } }", True),
        ("public int Bad => (1;", True),
    ],
)
def test_a_syntax_error_costs_only_its_item(tmp_path, broken, is_kept):
    code = f"""public class A {{
        /// <summary>One.</summary>
        public int Before {{ get; }} = 1;
        /// <summary>Two.</summary>
        {broken}
        /// <summary>Three.</summary>
        [Obsolete]
        public void After() {{ }}
}}
public class B {{ }}"""
    api = api_of(tmp_path, code)
    assert set(api.faults) == {"CSharpSyntax src/A.cs:5"}
    assert ("warning" in [finding.severity for finding in api.findings]) != is_kept
    assert ("Port.A.Bad" in api.items) == is_kept
    assert (api["Port.A.Before"]["summary"], api["Port.A.After"]["summary"]) == ("One.", "Three.")
    assert api["Port.A.After"]["source"]["startLine"] == 6
    assert "Port.B" in api.items


def test_an_error_in_an_enum_costs_one_member(tmp_path):
    api = api_of(tmp_path, "public enum E {\nA = 1,\nB = = 2,\nC = 3 }")
    assert (api.faults, api["Port.E"]["children"]) == (["CSharpSyntax src/A.cs:3"], ["Port.E.A", "Port.E.C"])


def test_a_variable_may_be_named_async():
    unit = read_source("class A { void B(bool async) { if (async && c) D(async: async); } }", [])
    assert unit.faults == []
    assert unit.root.types[0].members[0].parameters[0].name == "async"


def test_code_that_goes_in_circles_ends(tmp_path):
    code = """
        public class A : B { public const int X = Y, Y = X; public override void M<T>() {} }
        public class B : A { public override void M<T>() {} }
        public interface I<T> : I<List<T>> {}
        public enum E { P = Q, Q }
    """
    api = api_of(tmp_path, code)
    assert api.declaration("Port.A.X") == "public const int X = Y"
    assert {"Port.B.M``1", "Port.I`1", "Port.E.Q"} <= api.items.keys()
