"""What the code tells about types that come from packages."""

from tests.helpers.csharp import api_of


def test_a_name_that_stands_only_in_base_lists_gets_its_namespace(tmp_path):
    files = """
        -- src/B.cs --
        using Acme; using Ropes;
        namespace Port { public class B<T> : Machine, IPowered { } }
        -- src/C.cs --
        using Acme; using Chains;
        namespace Port { public class C(int size)
            : Machine(size), IPowered { } }
    """
    api = api_of(tmp_path, "", files)
    for uid in ("Port.B`1", "Port.C"):
        assert api[uid]["inheritance"] == ["System.Object", "Acme.Machine"]
        assert api[uid]["implements"] == ["Acme.IPowered"]


def test_a_name_that_packages_usually_give_to_a_struct_is_taken_for_one(tmp_path):
    files = """
        -- src/B.cs --
        using Acme;
        namespace Port { public class B { public void Paint(Color? color, Brush? brush) {} } }
    """
    assert "Port.B.Paint(System.Nullable{Acme.Color},Acme.Brush)" in api_of(tmp_path, "", files).items
