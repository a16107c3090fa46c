"""The names that the compiler gives to operators."""

_UNARY = {
    "+": "UnaryPlus", "-": "UnaryNegation", "!": "LogicalNot", "~": "OnesComplement", "++": "Increment",
    "--": "Decrement", "true": "True", "false": "False",
}  # fmt: skip
_BINARY = {
    "+": "Addition", "-": "Subtraction", "*": "Multiply", "/": "Division", "%": "Modulus", "&": "BitwiseAnd",
    "|": "BitwiseOr", "^": "ExclusiveOr", "<<": "LeftShift", ">>": "RightShift", ">>>": "UnsignedRightShift",
    "==": "Equality", "!=": "Inequality", "<": "LessThan", ">": "GreaterThan", "<=": "LessThanOrEqual",
    ">=": "GreaterThanOrEqual",
}  # fmt: skip
_OTHERS = {
    "+=": "AdditionAssignment", "-=": "SubtractionAssignment", "*=": "MultiplicationAssignment",
    "/=": "DivisionAssignment", "%=": "ModulusAssignment", "&=": "BitwiseAndAssignment",
    "|=": "BitwiseOrAssignment", "^=": "ExclusiveOrAssignment", "<<=": "LeftShiftAssignment",
    ">>=": "RightShiftAssignment", ">>>=": "UnsignedRightShiftAssignment", "implicit": "Implicit",
    "explicit": "Explicit",
}  # fmt: skip
_WITHOUT_OPERANDS = {"++": "IncrementAssignment", "--": "DecrementAssignment"}
_TOKENS = {name: token for table in (_UNARY, _BINARY, _OTHERS, _WITHOUT_OPERANDS) for token, name in table.items()}

CONVERSIONS = ("op_Implicit", "op_Explicit", "op_CheckedExplicit")


def operator_name(token: str, parameter_count: int, is_checked: bool) -> str:
    """Return a name such as `op_Addition`. The token of a conversion is `implicit` or `explicit`."""
    preferred = {0: _WITHOUT_OPERANDS, 1: _UNARY}.get(parameter_count, _BINARY)
    name = preferred.get(token) or _OTHERS.get(token) or _BINARY.get(token) or _UNARY.get(token, "")
    return f"op_Checked{name}" if is_checked else f"op_{name}"


def operator_text(name: str) -> str:
    """Return how an operator is written, such as `operator +`, or `implicit operator` before a type."""
    keyword = "operator checked" if name.startswith("op_Checked") else "operator"
    token = _TOKENS.get(name.removeprefix("op_").removeprefix("Checked"), name)
    return f"{token} {keyword}" if name in CONVERSIONS else f"{keyword} {token}"
