"""Documentation comments."""

import re
from urllib.parse import unquote

import pytest

from tests.helpers.csharp import api_of

CODE = """
/// <summary>
///     A <c>hold</c> for <typeparamref name="T"/>, or <see langword="null"/>.
///
///     > Use `List<![CDATA[<T>]]>` &amp; <see href="https://example.org">this</see>.
///     <para>
///         More.
///     </para>
/// </summary>
/// <typeparam name="T">Cargo.</typeparam>
/// <remarks><list type="number"><item><term>A</term><description>One</description></item><item>Two</item></list>
/// <note type="tip">Mind.</note></remarks>
/// <example>
/// Like so:
/// <code>
/// if (a &lt; b)
///
///     Go();
/// </code>
/// </example>
/// <example><code source="Use.txt" region="Load" language="cs"/></example>
/// <seealso cref="IHold"/>
/// <seealso href="https://example.org">More</seealso>
public abstract class Hold<T> : IHold {
    /// <summary>Puts a <typeparamref name="T"/>.</summary>
    /// <param name="item">The item.</param>
    /// <returns>Its place.</returns>
    /// <exception cref="ArgumentException">If <paramref name="item"/> is bad.</exception>
    public abstract int Put(T item);
    public void Close() {}
    /// <include file="docs.xml" path='docs/member[@name="Size"]/*'/>
    public int Size => 0;
    public void Put<K>(List<K> items, ref int count) {}
    public int this[int i] => 0;
    public static bool operator ==(Hold<T> a, Hold<T> b) => true;
}
public interface IHold {
    /** <summary>Closes
      * it.</summary> */
    void Close();
}
/// <inheritdoc/>
public class Tank : Hold<string> {
    /// <inheritdoc/>
    /// <returns>Zero.</returns>
    public override int Put(string item) => 0;
    /// <summary>First. <inheritdoc cref="IHold.Close"/></summary>
    /// <remarks><inheritdoc cref="Hold{T}.Put(T)" path="/returns"/></remarks>
    public void Drain() {}
}
/// <summary>A ship.</summary>
/// <param name="Name">Its name.</param>
public record Ship(string Name);
"""
FILES = """
    -- src/docs.xml --
    <docs><member name="Size"><summary>How <see cref="Put(T)"/> fills it.</summary>
    <value>Tons.</value></member></docs>
    -- src/Use.txt --
    before
    #region Load
        hold.Load();
    #endregion
"""
CREFS = {
    "Tank": "Port.Tank",
    "Port": "Port",
    "Hold{X}": "Port.Hold`1",
    "Hold{X}.Put(X)": "Port.Hold`1.Put(`0)",
    "Hold{X}.Put{Y}(List{Y}, ref int)": "Port.Hold`1.Put``1(System.Collections.Generic.List{``0},System.Int32@)",
    "Hold{X}.this[int]": "Port.Hold`1.Item(System.Int32)",
    "Hold{X}.operator ==": "Port.Hold`1.op_Equality(Port.Hold{`0},Port.Hold{`0})",
    "Tank.Close": "Port.Hold`1.Close",
    "Ship(string)": "Port.Ship.#ctor(System.String)",
    "Ship.Name": "Port.Ship.Name",
    "int": "System.Int32",
    "string.Format(string, object)": "System.String.Format(System.String,System.Object)",
    "Dictionary{K, V}.Add": "System.Collections.Generic.Dictionary`2.Add(`0,`1)",
    "T:Other.Thing": "Other.Thing",
}


@pytest.fixture(scope="module")
def api(tmp_path_factory):
    links = "".join(f'<see cref="{cref}"/>' for cref in CREFS)
    return api_of(
        tmp_path_factory.mktemp("api"), f"{CODE}/// <summary>{links}</summary>\npublic class Links;", FILES
    )


def xref(uid):
    return f'<xref href="{uid}" data-throw-if-not-resolved="false"></xref>'


def test_tags_become_markdown_with_html(api):
    hold = api["Port.Hold`1"]
    assert api.findings == []
    assert hold["summary"] == (
        'A <code>hold</code> for <code class="typeparamref">T</code>, or'
        ' <a href="https://learn.microsoft.com/dotnet/csharp/language-reference/keywords/null">null</a>.\n\n'
        '> Use `List<T>` &amp; <a href="https://example.org">this</a>.\n<p>More.</p>'
    )
    assert hold["remarks"] == (
        '<ol><li><span class="term">A</span> One</li><li>Two</li></ol>\n'
        '<div class="TIP"><h5>TIP</h5><p>Mind.</p></div>'
    )
    assert hold["example"] == [
        'Like so:\n\n\n<pre><code class="lang-csharp">if (a &lt; b)\n\n    Go();</code></pre>',
        '<pre><code class="lang-cs">hold.Load();</code></pre>',
    ]
    assert hold["syntax"]["typeParameters"] == [{"id": "T", "description": "Cargo."}]
    assert [link["linkId"] for link in hold["seealso"]] == ["Port.IHold", "https://example.org"]


def test_a_cref_is_looked_up_like_code(api):
    found = [unquote(href) for href in re.findall(r'href="([^"]*)"', api["Port.Links"]["summary"])]
    assert found == list(CREFS.values())
    assert set(found) <= api.references.keys()


def test_comments_are_inherited(api):
    put = api["Port.Tank.Put(System.String)"]
    assert put["summary"] == f"Puts a {xref('System.String')}."
    assert put["syntax"]["parameters"][0]["description"] == "The item."
    assert put["syntax"]["return"]["description"] == "Zero."
    assert put["exceptions"][0]["type"] == "System.ArgumentException"
    assert api["Port.Tank"]["summary"].startswith("A <code>hold</code>")
    assert api["Port.Hold`1.Close"]["summary"] == "Closes\nit."
    assert (api["Port.Tank.Drain"]["summary"], api["Port.Tank.Drain"]["remarks"]) == (
        "First. Closes\nit.",
        "Its place.",
    )


def test_comments_come_from_files_and_from_a_records_parameters(api):
    size = api["Port.Hold`1.Size"]
    assert size["summary"] == f"How {xref('Port.Hold%601.Put(%600)')} fills it."
    assert size["syntax"]["return"]["description"] == "Tons."
    assert api["Port.Ship.Name"]["summary"] == "Its name."


@pytest.mark.parametrize(
    ("comment", "fault", "summary"),
    [
        ("a < b", "InvalidXmlComment", None),
        ('See <see cref="Gone{T}"/>.', "InvalidCref", "See <code>Gone&lt;T&gt;</code>."),
        ('See <see cref="A.Good(int)"/>.', "InvalidCref", "See <code>A.Good(int)</code>."),
        ('<code source="gone.cs">x</code>', "CodeNotFound", '<pre><code class="lang-cs">x</code></pre>'),
        ('<include file="gone.xml" path="a"/>', "InvalidXmlComment", ""),
        ('<inheritdoc cref="Bad"/>', None, ""),
    ],
)
def test_a_bad_comment_is_reported_at_its_line_and_costs_only_itself(tmp_path, comment, fault, summary):
    code = f"""public class A {{
        /// <summary>
        /// {comment}
        /// </summary>
        public void Bad() {{}}
        /// <summary>Fine.</summary>
        public void Good() {{}}
    }}"""
    api = api_of(tmp_path, code)
    assert api.faults == ([f"{fault} src/A.cs:3"] if fault else [])
    assert (api["Port.A.Bad"].get("summary"), api["Port.A.Good"]["summary"]) == (summary, "Fine.")


def test_a_comment_reads_nothing_outside_the_project(tmp_path):
    (tmp_path / "secret.txt").write_text("hunter2")
    code = '\n/// <summary><code source="../../secret.txt"/></summary>\npublic class A;'
    api = api_of(tmp_path / "site", code)
    assert api.faults == ["OutsideRepository src/A.cs:2"]
    assert "hunter2" not in api["Port.A"]["summary"]
