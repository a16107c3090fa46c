"""Docstrings in each style read the same, with no markup left raw."""

import re
import textwrap

import pytest

from tests.schema.test_reference_pages import text_of


@pytest.fixture
def documented(package):
    """Build a function with this docstring, whose text starts on line 6."""

    def build(docstring):
        text = textwrap.indent(textwrap.dedent(docstring).strip("\n"), "    ")
        code = f'class Hub:\n    def ping(self): ...\n\ndef sync(path, deep=False):\n    r"""\n{text}\n    """\n'
        return package("").write("src/tern.py", code).build()

    return build


def member(built):
    return re.sub("</?span[^>]*>", "", built.html("api/tern.html").partition('id="tern_sync"')[2])


@pytest.mark.parametrize(
    "docstring",
    [
        """
        Copies.

        Args:
            path (Hub): Where
                to go.
            deep (bool, optional): All levels.

        Returns:
            int: The count.

        Raises:
            OSError: If it is full.
        """,
        """
        Copies.

        Parameters
        ----------
        path : Hub
            Where to go.
        deep : bool, optional
            All levels.

        Returns
        -------
        int
            The count.

        Raises
        ------
        OSError
            If it is full.
        """,
        """
        Copies.

        :param path: Where
            to go.
        :type path: :class:`Hub`
        :param bool deep: All levels.
        :returns: The count.
        :rtype: int
        :raises OSError: If it is full.
        """,
    ],
    ids=["google", "numpy", "sphinx"],
)
def test_every_style_gives_the_same_page(documented, docstring):
    built = documented(docstring)
    assert built.findings == []
    assert 'href="tern.Hub.html"' in member(built)
    assert (
        text_of(member(built))
        .replace(" ", "")
        .endswith(
            "Parameters path Hub Where to go. deep bool default False All levels."
            " Returns int The count. Raises OSError If it is full.".replace(" ", "")
        )
    )


@pytest.mark.parametrize(
    ("docstring", "expected"),
    [
        ("See :meth:`~tern.Hub.ping`.", '#tern_Hub_ping"><code>ping()</code></a>'),
        ("See :py:class:`the\nhub <Hub>`.", '"tern.Hub.html"><code>the hub</code></a>'),
        ("See [it][tern.Hub] and `Hub.ping`.", '"tern.Hub.html">it</a> and <a'),
        ("See :class:`!Hub`, :term:`hubs <hub>`, ``a_b``.", "<code>Hub</code>, hubs, <code>a_b</code>"),
        ("See :pep:`8`.", 'href="https://peps.python.org/pep-0008/">PEP 8</a>'),
        ("A `site <https://a.example>`_.", '<a href="https://a.example">site</a>'),
        ("A site_.\n\n.. _site: https://a.example", '<a href="https://a.example">site</a>.</p><pre'),
        ("Call __init__ with <name>.", "<code>__init__</code> with &lt;name&gt;"),
        ("Use::\n\n  a = *b*\n\nThen.", 'Use:</p><pre class="db-declaration">'),
        ("Hi.\n\n.. code-block:: text\n   :linenos:\n\n   *b*", '<code class="lang-text">*b*'),
        ("Hi.\n>>> a  # doctest: +SKIP\n1", '<code class="lang-pycon">&gt;&gt;&gt; a1'),
        ("Hi.\n\nExample:\n    >>> a", '>Examples</h4><pre><code class="lang-pycon">'),
        ("Hi.\n\n```text\nArgs:\n    :class:`a`\n```", "Args::class:`a`"),
        ("Hi.\n\n.. warning:: Hot\n   stuff.", '<div class="WARNING"><h5>Warning</h5><p>Hotstuff.'),
        ("Hi.\n\nNote:\n    - one\n    - two", "<h5>Note</h5><ul><li>one</li>"),
        ('Hi.\n\n!!! tip "Easy"\n    Go.', '<div class="TIP">'),
        ("Hi.\n\n.. versionadded:: 1.2 At last.", "<em>Added in version 1.2.</em> At last."),
        ("Hi.\n\n.. deprecated:: 2.0\n   Use less.", ' deprecated<div class="WARNING">'),
        ("Hi.\n\nUsage\n~~~~~\n\nSo.", ">Usage</h4><p>So.</p>"),
        ("Hi.\n\n== ==\na  b\n== ==\n1  2\n== ==", "<td>1</td><td>2</td>"),
        ("Hi.\n\n+---+---+\n| a | b |\n+===+===+\n| 1 | 2 |\n+---+---+", "<td>1</td><td>2</td>"),
        ("Hi [1]_.\n\n.. [1] A book.", "<sup>[1]</sup> A book."),
        ("Hi.\n\nSee Also\n--------\nHub : The other end.", '"tern.Hub.html">Hub</a></p><p>The other end.'),
        ("Hi.\n\nYields:\n    str: A name.", ">Yields</h4>"),
    ],
)
def test_markup(documented, docstring, expected):
    built = documented(docstring)
    assert built.findings == []
    assert expected in member(built)


def test_a_fault_is_reported_at_its_line(documented):
    built = documented(
        """
        Copies.

        >>> sync()

        .. note:: See
           [this](gone.md) and
           :class:`tern.Hubb`.

        .. sidebar:: Odd

        Args:
            path: Like
                <xref:nothing>.
            depth: Wrong.
        """
    )
    assert [
        (finding.code, finding.location.line)
        for finding in built.result.findings
        if finding.location.file == "src/tern.py"
    ] == [
        ("InvalidFileLink", 11),
        ("InvalidDocstring", 12),
        ("DocstringSlip", 14),
        ("UidNotFound", 18),
        ("InvalidDocstring", 19),
    ]
