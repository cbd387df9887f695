"""What each fixture holds: its inputs, its outputs, and the function from one to the other."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import TypeAlias

import numpy as np

from . import (
    agreement,
    conjugate,
    counts,
    joint,
    monitor,
    multinomial,
    normal,
    ratio,
    risk,
    selected,
)
from .agreement import Agreement
from .cells import Inputs, Value
from .priors import Prior
from .r_code import parse_prior
from .search import Floats

Outputs: TypeAlias = dict[str, Value]


@dataclass(frozen=True)
class Table:
    """The input columns, separated by spaces, and the output columns with their agreements."""

    inputs: str
    outputs: dict[str, Agreement]
    solve: Callable[[Inputs], Outputs]


def _ends(pieces: Floats) -> Outputs:
    return {"lower": pieces[0, 0], "upper": pieces[-1, 1], "pieces": len(pieces)}


def _prior(row: Inputs) -> Prior:
    return parse_prior(row.text["prior"])


def _estimate(row: Inputs) -> normal.Estimate:
    return normal.Estimate(row.number("estimate"), row.positive("se"), row.positive("df"))


def _weights(row: Inputs) -> Floats:
    return row.numbers("weights") if "weights" in row.text else np.ones(1)


def _normal(row: Inputs) -> Outputs:
    estimate, prior = _estimate(row), _prior(row)
    return {
        **_ends(normal.region(estimate, prior, row.level())),
        "focal": normal.focal(estimate, prior),
        "p_value": normal.pvalue(estimate, prior, row.number("null")),
    }


def _selected(row: Inputs) -> Outputs:
    estimate, prior, cutoff = _estimate(row), _prior(row), row.positive("cutoff")
    return {
        **_ends(selected.region(estimate, prior, cutoff, row.level())),
        "p_value": selected.pvalue(estimate, prior, cutoff, row.number("null")),
    }


def _monitor(row: Inputs) -> Outputs:
    estimate = normal.Estimate(row.number("estimate"), row.positive("se"), np.inf)
    look = monitor.Look(estimate, row.positive("planned_se"), _prior(row))
    return {
        **_ends(look.region(row.level())),
        "p_value": look.pvalues(np.array([row.number("null")])),
    }


def _binomial(row: Inputs) -> Outputs:
    blend = _weights(row), row.numbers("a"), row.numbers("b")
    pieces, focal = conjugate.binomial(row.count("x"), row.count("n"), *blend, row.level())
    return {**_ends(pieces), "focal": focal}


def _poisson(row: Inputs) -> Outputs:
    blend = _weights(row), row.numbers("shape"), row.numbers("rate")
    pieces, focal = conjugate.poisson(row.count("x"), row.positive("exposure"), *blend, row.level())
    return {**_ends(pieces), "focal": focal}


def _ratio(row: Inputs, count: counts.Count) -> Outputs:
    return {
        **_ends(np.exp(counts.region(count, row.level()))),
        "p_value": counts.pvalue(count, np.log(row.positive("null"))),
    }


def _odds_ratio(row: Inputs) -> Outputs:
    groups = row.count("x1"), row.count("n1"), row.count("x2"), row.count("n2")
    return _ratio(row, ratio.odds(*groups, _prior(row)))


def _rate_ratio(row: Inputs) -> Outputs:
    groups = row.count("x1"), row.positive("exposure1"), row.count("x2"), row.positive("exposure2")
    return _ratio(row, ratio.rate(*groups, _prior(row)))


def _risks(row: Inputs, *, is_ratio: bool) -> Outputs:
    x1, x2 = (np.array([float(row.count(column))]) for column in ("x1", "x2"))
    arms, exact = risk.Arms(x1, row.count("n1"), x2, row.count("n2"), is_ratio), row.flag("exact")
    region = risk.exact_region if exact else risk.score_region
    pvalues = risk.exact_pvalues if exact else risk.score_pvalues
    pieces, null = region(arms, _prior(row), row.level()), np.array([row.number("null")])
    return {
        **_ends(np.exp(pieces) if is_ratio else np.clip(pieces, -1, 1)),
        "p_value": pvalues(arms, _prior(row), np.log(null) if is_ratio else null),
    }


def _multinomial(row: Inputs) -> Outputs:
    x, alpha = row.counts("x"), row.numbers("alpha")
    return {
        "focal": multinomial.focal(x, alpha),
        "p_value": multinomial.pvalue(x, alpha, row.numbers("null")),
    }


def _joint(row: Inputs) -> Outputs:
    y, df = row.numbers("estimate"), row.positive("df")
    marginal = joint.marginal(row.text["family"], row.positive("scale"), y.size)
    return {
        "focal": joint.posterior_mean(marginal, y) if np.isinf(df) else None,
        "p_value": joint.pvalue(marginal, y, row.numbers("null"), df),
    }


def _each(columns: str, required: Agreement) -> dict[str, Agreement]:
    return dict.fromkeys(columns.split(), required)


_PIECES = {"pieces": agreement.EQUAL}
_PVALUE = {"p_value": agreement.NORMAL_PVALUE}
_COUNT = _each("focal lower upper", agreement.CONJUGATE) | _PIECES
_RATIO = _each("lower upper p_value", agreement.RATIO)
_RISK_INPUTS = "prior x1 n1 x2 n2 level exact null"
_NORMAL = Table(
    "prior estimate se df level null",
    _each("focal lower upper", agreement.NORMAL_END) | _PIECES | _PVALUE,
    _normal,
)

# Each name is that of a file, without ".csv".
TABLES = {
    "normal-core": _NORMAL,
    "normal-priors": _NORMAL,
    "guarded": _NORMAL,
    "selected": Table(
        "prior estimate se df cutoff level null",
        _each("lower upper", agreement.SELECTED_END) | _PIECES | _PVALUE,
        _selected,
    ),
    "monitor": Table(
        "estimate se planned_se prior level null",
        _each("lower upper", agreement.SELECTED_END) | _PVALUE,
        _monitor,
    ),
    "binomial": Table("x n a b level", _COUNT, _binomial),
    "binomial-mixture": Table("x n weights a b level", _COUNT, _binomial),
    "poisson": Table("x exposure shape rate level", _COUNT, _poisson),
    "poisson-mixture": Table("x exposure weights shape rate level", _COUNT, _poisson),
    "odds-ratio": Table("prior x1 n1 x2 n2 level null", _RATIO, _odds_ratio),
    "rate-ratio": Table("prior x1 exposure1 x2 exposure2 level null", _RATIO, _rate_ratio),
    "risk-difference": Table(_RISK_INPUTS, _RATIO, partial(_risks, is_ratio=False)),
    "risk-ratio": Table(_RISK_INPUTS, _RATIO, partial(_risks, is_ratio=True)),
    "multinomial": Table("x alpha null", _each("focal p_value", agreement.CONJUGATE), _multinomial),
    "joint": Table(
        "family scale estimate df null", {"focal": agreement.JOINT_FOCAL} | _PVALUE, _joint
    ),
}
