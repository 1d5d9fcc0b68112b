"""Writes the simulated examples beside this file. Each is seeded, so running it again changes nothing."""

import json
import math
import random
from pathlib import Path

Json = dict[str, object]
Columns = dict[str, list[float | None]]

DECISION: Json = {
    "trend_limits": [-0.02, 0.02],
    "states": ["declining", "stable", "increasing"],
    "actions": [
        {"name": "protect", "costs": [0, 0.5, 1]},
        {"name": "monitor", "costs": [2, 0, 0.5]},
        {"name": "relax", "costs": [4, 2, 0]},
    ],
}


def noise(rng: random.Random, sd: float) -> float:
    """A lognormal factor with mean 1."""
    return math.exp(rng.gauss(-sd * sd / 2, sd))


def poisson(rng: random.Random, mean: float) -> int:
    count, waited = 0, rng.expovariate(1)
    while waited < mean:
        count, waited = count + 1, waited + rng.expovariate(1)
    return count


def model(name: str, growth: str, **options: object) -> Json:
    return {"name": name, "family": "abundance", "growth": growth, **options}


def write(name: str, title: str, columns: Columns, roles: dict[str, str], models: list[Json], projection: Json) -> None:
    table = [{"name": key, "cells": ["" if v is None else v for v in values]} for key, values in columns.items()]
    parts = {"format": 1, "title": title, "data": {"columns": roles, "table": table}, "models": models,
             "projection": projection, "decision": DECISION}
    lines = ",\n".join(f'  "{key}": {json.dumps(value)}' for key, value in parts.items())
    Path(__file__).with_name(f"{name}.rookery").write_text("{\n" + lines + "\n}\n", encoding="utf-8")


def seals() -> None:
    """Logistic growth, r = 0.22 and K = 4000, surveyed in most years with a CV of 8 to 16%."""
    rng, size = random.Random(1), 350.0
    columns: Columns = {"year": [], "count": [], "se": []}
    for year in range(1995, 2025):
        cv = rng.uniform(0.08, 0.16)
        count = None if year in (2001, 2008, 2009, 2020) else round(size * noise(rng, cv))
        for key, value in (("year", year), ("count", count), ("se", count and round(count * cv))):
            columns[key].append(value)
        size *= 1 + 0.22 * (1 - size / 4000)
    counted = {"error": "lognormal", "se": "known"}
    write("seals", "A recovering seal colony (simulated)", columns, {"time": "year", "count": "count", "se": "se"},
          [model(name, name.replace("-", "_"), observation=counted) for name in ("logistic", "theta-logistic", "exponential")],
          {"years": 15, "quasi_extinction": 1000, "bins": [2000, 3000, 4000],
           "scenarios": [{"name": "no harvest"}, {"name": "take 150", "harvest": 150}, {"name": "take 300", "harvest": 300}]})


def plovers() -> None:
    """A decline of 7% a year with a process SD of 0.15, of which Poisson counts are made."""
    rng, size = random.Random(11), 16.0
    columns: Columns = {"year": [], "pairs": []}
    for year in range(2000, 2025):
        columns["year"].append(year)
        columns["pairs"].append(poisson(rng, size))
        size *= math.exp(-0.07) * noise(rng, 0.15)
    errors = {"observation": {"error": "poisson"}, "process": {"error": "lognormal"}}
    write("plovers", "A rare shorebird in decline (simulated)", columns, {"time": "year", "count": "pairs"},
          [model("trend", "exponential", **errors), model("no trend", "random_drift", **errors)],
          {"years": 20, "quasi_extinction": 1, "bins": [1, 5, 10], "scenarios": [{"name": "no harvest"}]})


def deer() -> None:
    """Ricker growth, r = 0.35 and K = 900, under a cull; a unit of winter severity costs 12%."""
    rng, size = random.Random(3), 520.0
    columns: Columns = {"year": [], "count": [], "cull": [], "winter": []}
    for year in range(1990, 2025):
        winter, cull = round(rng.gauss(0, 1), 1), round(size * rng.uniform(0.04, 0.14))
        for key, value in (("year", year), ("count", round(size * noise(rng, 0.06))), ("cull", cull), ("winter", winter)):
            columns[key].append(value)
        size = (size * math.exp(0.35 * (1 - size / 900) - 0.12 * winter) - cull) * noise(rng, 0.04)
    errors = {"observation": {"error": "lognormal"}, "process": {"error": "lognormal"}}
    write("deer", "Culled deer and hard winters (simulated)", columns, {"time": "year", "count": "count", "harvest": "cull"},
          [model("with winters", "ricker", covariates=["winter"], **errors), model("without", "ricker", **errors)],
          {"years": 20, "quasi_extinction": 200,
           "scenarios": [{"name": "cull 70", "harvest": 70}, {"name": "cull 12%", "harvest_rate": 0.12},
                         {"name": "cull 100 above 400", "harvest": 100, "threshold": 400}]})


def terns() -> None:
    """A fall of 6% a year that turns in 2008 into a rise of 5%, counted with an SD of 0.1."""
    rng, size = random.Random(4), 800.0
    columns: Columns = {"year": [], "nests": []}
    for year in range(1992, 2025):
        columns["year"].append(year)
        columns["nests"].append(round(size * noise(rng, 0.1)))
        size *= math.exp(0.05 if year >= 2008 else -0.06)
    counted = {"error": "lognormal"}
    write("terns", "When did the terns turn? (simulated)", columns, {"time": "year", "count": "nests"},
          [model("a turn", "exponential", observation=counted, change_points=[["r"]]),
           model("one trend", "exponential", observation=counted)],
          {"years": 10, "quasi_extinction": 200, "scenarios": [{"name": "no harvest"}]})


if __name__ == "__main__":
    for example in (seals, plovers, deer, terns):
        example()
