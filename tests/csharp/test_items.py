"""Uids, names, declarations and the relations between items."""

import json

import pytest

from tests.helpers.csharp import Api, api_of, csharp_site

CODE = """
using System.Collections;
using System.ComponentModel;
using System.Runtime.Serialization;
using Pair = System.Collections.Generic.KeyValuePair<string, int>;

[Flags] public enum Mode : byte { None, Read = 1 << 0, Write = 2, All = Read | Write, Next }
public enum Side { Top, Left = -2, Right }
public delegate TOut Map<in TIn, out TOut>(TIn value) where TIn : class;
public interface IHold<T> : IEnumerable<T> { T Top { get; } void Add(T item); static abstract int Make(); }
public partial class Hold<T> where T : new() {
    public class Bay { public Bay? Next; }
    public Hold() {}
    static Hold() {}
    ~Hold() {}
    public virtual void Put<K>(T a, List<K> b, out int c) where K : IComparable<T> { c = 0; }
    internal void Hidden() {}
}
public partial class Hold<T> : IHold<T> {
    public T Top => default;
    public void Add(T item) {}
    public IEnumerator<T> GetEnumerator() => null;
    IEnumerator IEnumerable.GetEnumerator() => null;
}
public sealed class Tank : Hold<int> { public sealed override void Put<K>(int a, List<K> b, out int c) {} }
public unsafe class Crane {
    const int Base = 10;
    public const long Limit = Base * 1_000L + 0x10;
    public const string Label = $"{nameof(Crane)}\\t" + @"a""b";
    public static readonly Side[] Sides = [];
    public event EventHandler<int>? Moved, Stopped;
    public int this[int i] { get => 0; protected internal set {} }
    public required string Name { get; init; }
    public int Count { get; private set; }
    public void Lift(int? a, string? b, Side? c) {}
    public async Task Wait(float a = 0.001f, double b = 1e-7, char c = '\\n', decimal d = 1.50m, int e = default) {}
    public void Set(Mode a = Mode.Read | Mode.Next, Side b = (Side)7,
        CancellationToken c = default, uint d = ~0u) {}
    protected internal new ref readonly int Grid(int[,][] a, byte* b, (int X, string) c, nint d, dynamic e)
        => ref x;
    public void Many(in Pair @event, params Hold<int>.Bay[] rest) {}
    public static Crane operator *(Crane a, int b) => a;
    public static Crane operator checked -(Crane a) => a;
    public static implicit operator int(Crane c) => 0;
    [Obsolete("Old", error: true), System.Diagnostics.DebuggerStepThrough] public void Old() {}
    [EditorBrowsable(EditorBrowsableState.Never)] public void Never() {}
    /// <exclude/>
    public void Excluded() {}
    private protected void Narrow() {}
}
[AttributeUsage(AttributeTargets.Struct | AttributeTargets.Class, AllowMultiple = true)]
public class MarkAttribute(Type type, params int[] sizes) : Attribute;
[Mark(typeof(List<>), 1, 2)] public class Fault : Exception;
public record Ship(string Name, int Size = 3);
public record Tug(string Name, bool Strong) : Ship(Name);
public record struct Point(int X) { public int Y { get; } }
public static class Extensions {
    public static int Count<T>(this IHold<T> hold, int from) => 0;
    public static void Only<T>(this T value) where T : struct, Enum {}
    extension(string text) { public int Size => 0; }
}
internal class Inner { public class Within; }
"""


@pytest.fixture(scope="module")
def api(tmp_path_factory):
    return api_of(tmp_path_factory.mktemp("api"), CODE)


@pytest.mark.parametrize(
    ("uid", "name", "declaration"),
    [
        ("Mode", "Mode", "[Flags]\npublic enum Mode : byte"),
        ("Mode.All", "All", "All = Read | Write"),
        ("Mode.Next", "Next", "Next = 4"),
        ("Side.Right", "Right", "Right = -1"),
        ("Map`2", "Map<TIn, TOut>", "public delegate TOut Map<in TIn, out TOut>(TIn value) where TIn : class"),
        ("IHold`1.Top", "Top", "T Top { get; }"),
        ("IHold`1.Make", "Make()", "public static abstract int Make()"),
        ("Hold`1", "Hold<T>", "public class Hold<T> : IHold<T>, IEnumerable<T>, IEnumerable where T : new()"),
        ("Hold`1.Bay", "Hold<T>.Bay", "public class Hold<T>.Bay"),
        ("Hold`1.Bay.Next", "Next", "public Hold<T>.Bay? Next"),
        ("Hold`1.#ctor", "Hold()", "public Hold()"),
        ("Hold`1.Finalize", "~Hold()", "protected ~Hold()"),
        (
            "Hold`1.Put``1(`0,System.Collections.Generic.List{``0},System.Int32@)",
            "Put<K>(T, List<K>, out int)",
            "public virtual void Put<K>(T a, List<K> b, out int c) where K : IComparable<T>",
        ),
        (
            "Tank.Put``1(System.Int32,System.Collections.Generic.List{``0},System.Int32@)",
            "Put<K>(int, List<K>, out int)",
            "public override sealed void Put<K>(int a, List<K> b, out int c) where K : IComparable<int>",
        ),
        ("Crane.Limit", "Limit", "public const long Limit = 10016"),
        ("Crane.Label", "Label", r'public const string Label = "Crane\ta\"b"'),
        ("Crane.Sides", "Sides", "public static readonly Side[] Sides"),
        ("Crane.Stopped", "Stopped", "public event EventHandler<int>? Stopped"),
        ("Crane.Item(System.Int32)", "this[int]", "public int this[int i] { get; protected set; }"),
        ("Crane.Name", "Name", "public required string Name { get; init; }"),
        ("Crane.Count", "Count", "public int Count { get; }"),
        (
            "Crane.Lift(System.Nullable{System.Int32},System.String,System.Nullable{Port.Side})",
            "Lift(int?, string?, Side?)",
            "public void Lift(int? a, string? b, Side? c)",
        ),
        (
            "Crane.Wait(System.Single,System.Double,System.Char,System.Decimal,System.Int32)",
            "Wait(float, double, char, decimal, int)",
            r"public Task Wait(float a = 0.001, double b = 1E-07, char c = '\n', decimal d = 1.50, int e = 0)",
        ),
        (
            "Crane.Set(Port.Mode,Port.Side,System.Threading.CancellationToken,System.UInt32)",
            "Set(Mode, Side, CancellationToken, uint)",
            "public void Set(Mode a = Mode.Read | Mode.Next, Side b = (Side)7, CancellationToken c = default,"
            " uint d = 4294967295)",
        ),
        (
            "Crane.Grid(System.Int32[][0:,0:],System.Byte*,System.ValueTuple{System.Int32,System.String},"
            "System.IntPtr,System.Object)",
            "Grid(int[,][], byte*, (int X, string), nint, dynamic)",
            "protected ref readonly int Grid(int[,][] a, byte* b, (int X, string) c, nint d, dynamic e)",
        ),
        (
            "Crane.Many(System.Collections.Generic.KeyValuePair{System.String,System.Int32}@,"
            "Port.Hold{System.Int32}.Bay[])",
            "Many(in KeyValuePair<string, int>, params Bay[])",
            "public void Many(in KeyValuePair<string, int> @event, params Hold<int>.Bay[] rest)",
        ),
        (
            "Crane.op_Multiply(Port.Crane,System.Int32)",
            "operator *(Crane, int)",
            "public static Crane operator *(Crane a, int b)",
        ),
        (
            "Crane.op_CheckedUnaryNegation(Port.Crane)",
            "operator checked -(Crane)",
            "public static Crane operator checked -(Crane a)",
        ),
        (
            "Crane.op_Implicit(Port.Crane)~System.Int32",
            "implicit operator int(Crane)",
            "public static implicit operator int(Crane c)",
        ),
        ("Crane.Old", "Old()", '[Obsolete("Old", true)]\npublic void Old()'),
        (
            "MarkAttribute",
            "MarkAttribute",
            "[AttributeUsage(AttributeTargets.Class|AttributeTargets.Struct, AllowMultiple = true)]\n"
            "public class MarkAttribute : Attribute",
        ),
        (
            "Fault",
            "Fault",
            "[Mark(typeof(List<>), new int[] { 1, 2 })]\npublic class Fault : Exception, ISerializable",
        ),
        ("Tug", "Tug", "public record Tug : Ship, IEquatable<Ship>, IEquatable<Tug>"),
        ("Ship.#ctor(System.String,System.Int32)", "Ship(string, int)", "public Ship(string Name, int Size = 3)"),
        ("Ship.Size", "Size", "public int Size { get; init; }"),
        ("Point.X", "X", "public int X { readonly get; set; }"),
        ("Point.Y", "Y", "public readonly int Y { get; }"),
        (
            "Extensions.Count``1(Port.IHold{``0},System.Int32)",
            "Count<T>(IHold<T>, int)",
            "public static int Count<T>(this IHold<T> hold, int from)",
        ),
    ],
)
def test_uid_name_and_declaration(api, uid, name, declaration):
    assert (api[f"Port.{uid}"]["name"], api.declaration(f"Port.{uid}")) == (name, declaration)


def test_what_is_not_public_or_not_written_is_left_out(api):
    assert api.findings == []
    left_out = ("Hidden", "Never", "Excluded", "Narrow", "Inner", "cctor", "Tug.Name", "Extensions.Size", "#System")
    assert [uid for uid in api.items if any(word in uid for word in left_out)] == []
    assert "Port.Crane.#ctor" not in api.items


def test_types_are_related(api):
    tank = api["Port.Tank"]
    assert tank["inheritance"] == ["System.Object", "Port.Hold{System.Int32}"]
    assert tank["implements"][0] == "Port.IHold{System.Int32}"
    assert tank["inheritedMembers"][:2] == [
        "Port.Hold{System.Int32}.Top",
        "Port.Hold{System.Int32}.Add(System.Int32)",
    ]
    assert "System.Object.ToString" in tank["inheritedMembers"]
    assert tank["extensionMethods"] == ["Port.IHold{System.Int32}.Port.Extensions.Count``1(System.Int32)"]
    assert api["Port.Side"]["extensionMethods"] == ["Port.Side.Port.Extensions.Only``1"]
    assert api["Port.Hold`1"]["derivedClasses"] == ["Port.Tank"]


def test_members_are_related(api):
    put = api["Port.Tank.Put``1(System.Int32,System.Collections.Generic.List{``0},System.Int32@)"]
    assert put["overload"] == "Port.Tank.Put*"
    assert put["syntax"]["parameters"][1] == {"id": "b", "type": "System.Collections.Generic.List{{K}}"}
    overridden = api.references[put["overridden"]]
    assert overridden["definition"] == "Port.Hold`1.Put``1(`0,System.Collections.Generic.List{``0},System.Int32@)"
    assert api["Port.Hold`1.Add(`0)"]["implements"] == ["Port.IHold{{T}}.Add({T})"]
    assert api["Port.Hold`1.GetEnumerator"]["implements"] == [
        "System.Collections.Generic.IEnumerable{{T}}.GetEnumerator"
    ]


def test_the_base_library_links_to_its_reference(api):
    learn = "https://learn.microsoft.com/dotnet/api/"
    pieces = api.references["System.Collections.Generic.List{{K}}"]["spec.csharp"]
    assert [piece["name"] for piece in pieces] == ["List", "<", "K", ">"]
    assert pieces[0]["href"] == f"{learn}system.collections.generic.list-1"
    equals = api.references["System.Object.Equals(System.Object)"]
    assert equals["href"] == f"{learn}system.object.equals#system-object-equals(system-object)"


def test_files_have_the_names_that_docfx_gives(api):
    manifest = json.loads((api.root / "api/.manifest").read_text("utf-8"))
    assert manifest["Port.Hold`1.Bay.Next"] == "Port.Hold-1.Bay.yml"
    assert manifest.keys() == api.items.keys()
    assert api["Port.Side"]["source"] == {"id": "Side", "path": "src/A.cs", "startLine": 7}


def test_settings_add_private_items_and_change_names(tmp_path):
    code = """
        public class A : System.Collections.Generic.IComparer<long> {
            int IComparer<long>.Compare(long a, long b) => 0;
            protected internal int B { get; private set; }
        }
        enum E { Z, A }
    """
    api = api_of(tmp_path, code, includePrivateMembers=True, useClrTypeNames=True, EnumSortOrder="declaringOrder")
    compare = api["Port.A.System#Collections#Generic#IComparer{System#Int64}#Compare(System.Int64,System.Int64)"]
    assert compare["syntax"]["content"] == "Int32 IComparer<Int64>.Compare(Int64 a, Int64 b)"
    assert api.declaration("Port.A.B") == "protected internal Int32 B { get; private set; }"
    assert api["Port.E"]["children"] == ["Port.E.Z", "Port.E.A"]


def test_a_filter_file_decides_by_its_first_rule_that_matches(tmp_path):
    rules = """
        -- filter.yml --
        apiRules:
        - include: {uidRegex: Kept$}
        - exclude: {uidRegex: ^Port\\.Inner$, type: Namespace}
        - exclude: {uidRegex: ^System\\.Object$}
        - exclude: {type: Field}
        - exclude: {hasAttribute: {uid: System.ObsoleteAttribute, ctorArguments: [gone]}}
        attributeRules:
        - exclude: {uidRegex: Serializable}
        -- src/B.cs --
        namespace Port.Inner.Deep { public class Kept {} }
    """
    code = """[Serializable] public class A {
        public int Kept, Dropped; [Obsolete("gone")] public void B() {} [Obsolete("soon")] public void C() {} }"""
    api = api_of(tmp_path, code, rules, filter="filter.yml")
    assert sorted(api.items) == ["Port", "Port.A", "Port.A.C", "Port.A.Kept"]
    assert api.declaration("Port.A") == "public class A"
    assert "inheritedMembers" not in api["Port.A"]


@pytest.mark.parametrize(
    ("rules", "fault"),
    [
        ("", "InvalidConfig docfx.json:"),
        ("-- f.yml --\napiRules:\n- exclude: {uidRegex: (}", "InvalidConfig f.yml:2"),
        ("-- f.yml --\napiRules:\n- exclude:\n    type: Klass", "InvalidConfig f.yml:3"),
    ],
)
def test_a_faulty_filter_is_located_and_stops_its_entry(tmp_path, rules, fault):
    api = api_of(tmp_path, "public class A;", rules, filter="f.yml")
    assert [found.startswith(fault) for found in api.faults] == [True]
    assert api.items == {}


@pytest.mark.parametrize(
    ("layout", "outline"),
    [
        ("flattened", {"A.B": ["apple", "Zoo", "Zoo.Cage"], "A.B.C.D": ["X"], "A.E": ["Y"], "Top": ["G"]}),
        ("nested", {"A": {"B": {"C.D": ["X"], "": ["apple", "Zoo", "Zoo.Cage"]}, "E": ["Y"]}, "Top": ["G"]}),
    ],
)
def test_toc_layouts(tmp_path, layout, outline):
    code = """
        -- src/A.cs --
        public class G;
        namespace A.B { public class Zoo { public class Cage; } public class apple;
            namespace C.D { public class X; } }
        namespace A.E { public class Y; }
    """

    def outline_of(entries):
        types = [entry["name"] for entry in entries if entry["type"] != "Namespace"]
        namespaces = {entry["name"]: outline_of(entry["items"]) for entry in entries if "items" in entry}
        return namespaces | {"": types} if namespaces and types else namespaces or types

    api = Api(csharp_site(tmp_path, code, namespaceLayout=layout, globalNamespaceId="Top"))
    assert outline_of(api.files["toc.yml"]["items"]) == outline
    assert "Top.G" in api.items
