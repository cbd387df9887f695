"""Reads the R code of a `prior` column. It is parsed as Python, and never run."""

import ast
from collections.abc import Callable

from . import priors

FUNCTIONS: dict[str, Callable[..., object]] = {
    "c": lambda *values: values,
    **{name: value for name, value in vars(priors).items() if name.startswith("prior_")},
}


def parse_prior(code: str) -> priors.Prior:
    """The prior that `code` names, or builds from numbers, strings, `c()` and `priors`."""
    try:
        prior = _value(ast.parse(code.strip(), mode="eval").body)
        if isinstance(prior, str):
            prior = FUNCTIONS.get(f"prior_{prior}", lambda: None)()
    except (SyntaxError, TypeError, AttributeError) as error:
        raise ValueError(f"cannot read the prior {code}: {error}") from error
    if not isinstance(prior, priors.Prior):
        raise ValueError(f"{code} is not a prior")
    return prior


def _value(node: ast.expr) -> object:
    match node:
        case ast.Constant(value=int() | float() | str() as value):
            return value
        case ast.UnaryOp(op=ast.USub(), operand=ast.Constant(value=int() | float() as number)):
            return -number
        case ast.Call(func=ast.Name(id=name)) if name in FUNCTIONS:
            named = {str(keyword.arg): _value(keyword.value) for keyword in node.keywords}
            return FUNCTIONS[name](*map(_value, node.args), **named)
    raise ValueError(f"{ast.unparse(node)} is not a number, a string or a known prior")
