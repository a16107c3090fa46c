"""Formulas of several lines, with tags and labels, and in headings."""

import re

import pytest

from docbuild.markdown.formula_text import formula_text
from docbuild.theme.formulas import draw_formulas
from tests.helpers.markdown_texts import outcome


def drawn(*formulas):
    """The text of each formula, with `;` after a row and `|` after a cell."""
    faults = []
    html = outcome("".join(f"$$\n{formula}\n$$\n" for formula in formulas))[0]
    html = draw_formulas(html, lambda formula, fault: faults.append(fault))
    html = re.sub("<annotation.*?</annotation>|<mtd></mtd>", "", html, flags=re.S)
    html = html.replace("</mtd></mtr>", ";").replace("</mtd>", "|")
    return faults or re.sub("<[^>]*>", "", html).split()


@pytest.mark.parametrize(
    ("formula", "text"),
    [
        (r"a \\ b", "a;b;"),
        (r"a &= b \\[2pt] &= c \\", "a|=b;|=c;"),
        (r"\begin{gather*} a \\ b \end{gather*}", "a;b;"),
        (r"\begin{gather} a \\ b \nonumber \end{gather}", "a|(1);b|;"),
        (r"\begin{multline} a \label{m} \\ + b \end{multline}", "a|;+b|(1);"),
        (r"\begin{eqnarray*} a &=& b \end{eqnarray*}", "a|=|b;"),
        (r"\begin{alignat*}{2} a &= b & c &= d \end{alignat*}", "a|=b|c|=d;"),
        (r"\begin{align} a &= b \tag{x} \\ c &= d \end{align}", "a|=b|(x);c|=d|(1);"),
        (r"\begin{equation}\begin{split} a &= b \\ &= c \end{split}\end{equation}", "a|=b;|=c;|(1);"),
        (r"x = \begin{gathered} a \\ b \end{gathered}", "x=a;b;"),
        (r"\begin{aligned} a &= b \\ c &= d \end{aligned} \tag*{A}", "a|=b;c|=d;|A;"),
        (r"\newcommand{\R}{x} \begin{align*} \R &= \R \end{align*}", "x|=x;"),
        ("a \\label{b} % c \\\\ d", "a"),
    ],
)
def test_lines_and_tags(formula, text):
    assert drawn(formula) == [text]


def test_numbers_run_through_the_page_and_labels_are_resolved():
    equation = r"\begin{equation} a \end{equation}"
    formulas = [r"\eqref{b} + \ref{c}", equation, r"b \label{b}", r"c \tag{7} \label{c}", equation]
    assert drawn(*formulas) == ["(2)+7", "a|(1);", "b|(2);", "c|(7);", "a|(3);"]
    assert drawn(r"\eqref{gone}") == ["no formula of this page has the label `gone`"]


@pytest.mark.parametrize(
    ("formula", "text"),
    [
        (r"\alpha^2 + x_i = -1", "α² + xᵢ = −1"),
        (r"O(n \log n)", "O(n log n)"),
        (r"\frac{a+b}{2} \le \sqrt{x}", "(a + b)/2 ≤ √x"),
        (r"e^{i\pi}", "e^iπ"),
        (r"\sin(x), \mathbb{R}^n", "sin(x), ℝⁿ"),
        (r"\frac{", r"\frac{"),
    ],
)
def test_formula_as_text(formula, text):
    assert formula_text(formula) == text


def test_formula_in_a_heading_reads_well_outside_the_article(site):
    built = site("-- a.md --\n# On $\\pi r^2$\n## Of $x_1$\n## More\n-- toc.yml --\n- href: a.md\n").build()
    page = built.read("a.html")
    assert "<title>On πr²</title>" in page
    assert ">Of x₁</a>" in page
    assert built.json("toc.json")["items"][0]["name"] == "On πr²"


def test_name_of_a_function_stands_apart():
    html = draw_formulas(outcome(r"$n \log n + \sin(x)$")[0], print)
    assert re.findall("<mspace|log|sin", html.partition("<annotation")[0]) == ["<mspace", "log", "<mspace", "sin"]
