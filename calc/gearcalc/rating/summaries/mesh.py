"""Gathers the results of one mesh."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from gearcalc.arrays import Array
from gearcalc.rating import choices
from gearcalc.rating.checks.validity import estimates, micropitting_range
from gearcalc.rating.contact.meshes import loaded_mesh
from gearcalc.rating.results import Both, MeshResult, PathOfContact, StateResult
from gearcalc.rating.stage import MeshRating, StageRating
from gearcalc.standards.life import Exposure

_OF_MESH = ("a", "a_tolerance", "eps_alpha", "eps_beta", "eps_gamma")
_OF_DYNAMICS = ("N", "n_E1", "m_red", "C_R", "c_prime", "c_gamma_alpha", "f_pb", "f_falpha")
_OF_POINT = ("X_Y", "p_dyn", "v_g", "theta_flash", "h")


def _at(value: Array, state: int) -> float:
    """A figure in one load state, whether or not it depends on the load."""
    return float(value[state if len(value) > 1 else 0] if np.ndim(value) else value)


def _both(values: Iterable[Array], state: int = 0) -> Both:
    first, second = values
    return _at(first, state), _at(second, state)


def _finite(value: float) -> float | None:
    return value if math.isfinite(value) else None


def _exposures(rating: MeshRating) -> tuple[list[Exposure], list[Exposure]]:
    return [rating.strength.flank(side) for side in (0, 1)], [rating.strength.root(side) for side in (0, 1)]


def summarise_mesh(stage: StageRating, index: int, names: Sequence[str]) -> MeshResult:
    rating, conditions = stage.meshes[index], stage.conditions
    mesh, (flanks, roots) = rating.mesh, _exposures(rating)
    state = int(np.minimum(*(flank.alone() for flank in flanks)).argmin())
    figures: dict[str, Any] = {
        key: _at(getattr(source, key), state)
        for source, keys in (
            (mesh, _OF_MESH),
            (conditions, ("F_t", "v", "K_A", "K_gamma", "K_gamma_standard")),
            (rating.dynamics, _OF_DYNAMICS),
            (rating.contact, ("mu_m", "H_v", "loss")),
        )
        for key in keys
    }
    figures |= {key: _both(getattr(mesh, key)) for key in ("d_w", "d_Nf", "tip_clearance", "zeta_root")}
    for key, value in rating.strength.figures.items():
        plain = value is None or isinstance(value, str)
        figures[key] = value if plain else _both(value, state) if isinstance(value, tuple) else _at(value, state)
    for symbol, parts in (("sigma_H", flanks), ("sigma_F", roots)):
        figures[symbol] = _both((part.stress for part in parts), state)
        figures[f"{symbol}G"] = _both((part.curve.limit(part.cycles) for part in parts), state)
    j_wt, gear = _both(mesh.j_wt), mesh.first
    to_normal = float(np.cos(mesh.alpha_wt) * gear.cos_beta_b)
    return MeshResult(
        name=f"{names[index]} / {names[index + 1]}",
        gears=(names[index], names[index + 1]),
        u=abs(float(mesh.u)),
        a_tolerance_class=choices.distance_class(conditions.stage),
        alpha_wt=math.degrees(mesh.alpha_wt),
        j_wt_min=j_wt[0],
        j_wt_max=j_wt[1],
        j_bn_min=j_wt[0] * to_normal,
        j_bn_max=j_wt[1] * to_normal,
        stated=_stated(rating),
        contact_pattern=conditions.contact_pattern,
        state=conditions.loads[state].name,
        F_r=figures["F_t"] * float(np.sin(mesh.alpha_wt) / gear.cos_alpha_t),
        F_a=0.0 if gear.helices == 2 else figures["F_t"] * math.tan(gear.beta),
        N_L=_both((flank.cycles for flank in flanks), state),
        S_H=_both(stage.flank_safety(index, side) for side in (0, 1)),
        S_F=_both(stage.root_safety(index, side) for side in (0, 1)),
        notes=(*estimates(rating), *micropitting_range(rating)),
        states=(*_states(rating), *(_states(stage.at_rest.meshes[index]) if stage.at_rest else ())),
        loaded=loaded_mesh(stage, index, state),
        **figures,
        **_scuffing(rating),
        **_micropitting(rating),
    )


def _stated(rating: MeshRating) -> tuple[str, ...]:
    stage, symbols = rating.conditions.stage, []
    for symbol, value in (*stage.factors, *stage.deviations):
        values = (value,) if not isinstance(value, tuple) else value[rating.index :]
        per_gear = isinstance(value, tuple) and len(value) == len(stage.teeth)
        if any(item is not None for item in values[: 1 + per_gear]):
            symbols.append(symbol)
    return tuple(symbols)


def _scuffing(rating: MeshRating) -> dict[str, Any]:
    """Each method's figures in its own worst state."""
    scuffing = rating.scuffing
    return {
        "theta_B": float(scuffing.theta_B.max()),
        "theta_S": scuffing.theta_S,
        "S_B": float(scuffing.S_B.min()),
        "theta_int": float(scuffing.theta_int.max()),
        "theta_intS": scuffing.theta_intS,
        "S_intS": float(scuffing.S_intS.min()),
    }


def _micropitting(rating: MeshRating) -> dict[str, Any]:
    """The figures of the state with the thinnest film; none for an oil that the method does not cover."""
    if not np.isfinite(rating.S_lambda).all():
        return {}
    film, state = rating.film, int(rating.S_lambda.argmin())
    loaded = sorted((point for point in film.points if math.isfinite(point.h[state])), key=lambda point: point.t)
    along = {key: tuple(_at(getattr(point, key), state) for point in loaded) for key in _OF_POINT}
    path = PathOfContact(
        points=tuple(point.name for point in loaded),
        g=tuple(float(point.t * rating.mesh.p_bt) for point in loaded),
        lambda_GF=tuple(h / rating.contact.Ra for h in along["h"]),
        **along,
    )
    return {
        "theta_M": _at(film.theta_M, state),
        "lambda_GF_min": _at(film.lambda_min, state),
        "lambda_GFP": rating.lambda_GFP,
        "S_lambda": _at(rating.S_lambda, state),
        "path": path,
    }


def _states(rating: MeshRating) -> tuple[StateResult, ...]:
    conditions, figures, (flanks, roots) = rating.conditions, rating.strength.figures, _exposures(rating)
    loads, running = conditions.loads, bool(conditions.speed.any())

    def column(value: Array) -> list[Any]:
        return np.broadcast_to(value, len(loads)).tolist()

    singles = {
        "hours": conditions.hours,
        "reversed": conditions.torque * conditions.service.loads[0].torque < 0,
        "F_t": conditions.F_t * [load.shocks for load in loads],
        "v": conditions.v,
        "N": rating.dynamics.N,
        "K_gamma": conditions.K_gamma,
        "K_v": figures["K_v"],
        "K_Hbeta": figures["K_Hbeta"],
        "S_B": rating.scuffing.S_B if running else None,
        "S_intS": rating.scuffing.S_intS if running else None,
        "loss": rating.contact.loss if running else 0.0,
    }
    pairs = {"N_L": [flank.cycles for flank in flanks]}
    for letter, parts in (("H", flanks), ("F", roots)):
        pairs[f"sigma_{letter}"] = [part.stress for part in parts]
        pairs[f"damage_{letter}"] = [part.curve.damage(part.stress, part.cycles) for part in parts]
        pairs[f"S_{letter}"] = [part.alone() for part in parts]
    columns = {key: column(value) for key, value in singles.items()}
    columns |= {key: list(zip(*map(column, pair), strict=True)) for key, pair in pairs.items()}
    columns["S_lambda"] = list(map(_finite, column(rating.S_lambda if running else math.nan)))
    rows = zip(loads, *columns.values(), strict=True)
    return tuple(StateResult(name=load.name, **dict(zip(columns, row, strict=True))) for load, *row in rows)
