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
    damage_H, damage_F = ([part.curve.damage(part.stress, part.cycles) for part in parts] for parts in (flanks, roots))
    S_H, S_F = ([part.alone() for part in parts] for parts in (flanks, roots))
    return tuple(
        StateResult(
            name=load.name,
            hours=float(load.hours),
            reversed=bool(load.torque * conditions.service.loads[0].torque < 0),
            F_t=_at(conditions.F_t, state) * load.shocks,
            v=_at(conditions.v, state),
            N=_at(rating.dynamics.N, state),
            K_gamma=_at(conditions.K_gamma, state),
            K_v=_at(figures["K_v"], state),
            K_Hbeta=_at(figures["K_Hbeta"], state),
            sigma_H=_both((flank.stress for flank in flanks), state),
            sigma_F=_both((root.stress for root in roots), state),
            N_L=_both((flank.cycles for flank in flanks), state),
            damage_H=_both(damage_H, state),
            damage_F=_both(damage_F, state),
            S_H=_both(S_H, state),
            S_F=_both(S_F, state),
            S_lambda=_finite(_at(rating.S_lambda, state)) if load.speed else None,
            S_B=_at(rating.scuffing.S_B, state) if load.speed else None,
            S_intS=_at(rating.scuffing.S_intS, state) if load.speed else None,
            loss=_at(rating.contact.loss, state) if load.speed else 0.0,
        )
        for state, load in enumerate(conditions.loads)
    )
