"""Writes the simulated examples beside this file. Each is seeded, so running it again changes nothing."""

import json
import math
import random
from collections.abc import Callable
from pathlib import Path

Json = dict[str, object]
Columns = dict[str, list[float | str | None]]

DECISION: Json = {
    "trend_limits": [-0.02, 0.02],
    "states": ["declining", "stable", "increasing"],
    "actions": [
        {"name": "protect", "costs": [0, 0.5, 1]},
        {"name": "monitor", "costs": [2, 0, 0.5]},
        {"name": "relax", "costs": [4, 2, 0]},
    ],
}
NO_HARVEST: Json = {"name": "no harvest"}
AS_NOW: Json = {"name": "as now", "recent_harvest": 1}
LARGEST_TAKE: Json = {"name": "largest sustainable take", "tune": {"number": "harvest"}}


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


def table_of(columns: Columns) -> list[Json]:
    return [{"name": key, "cells": ["" if v is None else v for v in values]} for key, values in columns.items()]


def write(name: str, title: str, columns: Columns, roles: dict[str, str], models: list[Json], projection: Json | None,
          further: dict[str, Columns] | None = None, left_out: range = range(0), has_replicates: bool = False,
          advice: Json | None = None) -> None:
    data: Json = {"columns": roles, "table": table_of(columns)}
    if has_replicates:
        data["read"] = {"repeats": "replicates"}
    if left_out:
        data["exclude"] = list(left_out)
    if further:
        data["tables"] = [{"name": key, "table": table_of(own)} for key, own in further.items()]
    parts = {"format": 1, "title": title, "data": data, "models": models}
    if projection:
        parts |= {"projection": projection, "decision": DECISION}
    if advice:
        parts["advice"] = advice
    lines = ",\n".join(f'  "{key}": {json.dumps(value)}' for key, value in parts.items())
    (Path(__file__).parent / f"{name}.rookery").write_text("{\n" + lines + "\n}\n", encoding="utf-8")


def seals() -> None:
    """Logistic growth, r = 0.22 and K = 4000, with a process SD of 0.03, surveyed in most years with a CV of 8 to 16%."""
    rng, years, size = random.Random(1), random.Random(2), 350.0
    columns: Columns = {"year": [], "count": [], "se": []}
    for year in range(1995, 2025):
        cv = rng.uniform(0.08, 0.16)
        count = None if year in (2001, 2008, 2009, 2020) else round(size * noise(rng, cv))
        for key, value in (("year", year), ("count", count), ("se", count and round(count * cv))):
            columns[key].append(value)
        size *= (1 + 0.22 * (1 - size / 4000)) * noise(years, 0.03)
    counted = {"observation": {"error": "lognormal", "se": "known"}, "scaled_errors": True}
    models = [model("logistic", "logistic", prior_weight=1.5, process={"error": "lognormal"}, **counted),
              model("wandering capacity", "gompertz", prior_weight=1.5,
                    process={"error": "lognormal_median", "wandering_capacity": True}, **counted),
              model("random walk", "random_drift", prior_weight=2, process={"error": "lognormal_median"}, **counted),
              model("changing trend", "random_drift", process={"error": "lognormal", "changing_trend": True}, **counted)]
    write("seals", "A recovering seal colony (simulated)", columns, {"time": "year", "count": "count", "se": "se"}, models,
          {"years": 15, "quasi_extinction": 300, "bins": [2000, 3000, 4000],
           "scenarios": [NO_HARVEST, {"name": "take 150", "harvest": 150}, {"name": "take 300", "harvest": 300}]},
          advice={"weights": "forecast"})


def lynx() -> None:
    """Gompertz growth with r = 0.4, effects of −0.3 of lynx on hares and 0.35 of hares on lynx, and counts with a CV of 10%."""
    rng, predators, prey = random.Random(3), 40.0, 6000.0
    columns: Columns = {"population": [], "year": [], "count": []}
    for year in range(1980, 2025):
        for name, size in (("hare", prey), ("lynx", predators)):
            for key, value in (("population", name), ("year", year), ("count", round(size * noise(rng, 0.1)))):
                columns[key].append(value)
        predators, prey = (predators * (predators / 60) ** -0.4 * (prey / 5000) ** 0.35 * noise(rng, 0.15),
                           prey * (prey / 5000) ** -0.4 * (predators / 60) ** -0.3 * noise(rng, 0.2))
    errors = {"observation": {"error": "lognormal"}, "process": {"error": "lognormal"}}
    both_ways = [{"of": "lynx", "on": "hare"}, {"of": "hare", "on": "lynx"}]
    write("lynx", "Lynx and hares (simulated)", columns, {"time": "year", "count": "count", "population": "population"},
          [model("predator and prey", "gompertz", interactions=both_ways, **errors)],
          {"years": 15, "scenarios": [{"name": "no cull"}, {"name": "cull 20% of lynx", "harvest_rate": 0.2, "populations": ["lynx"]}]})


def voles() -> None:
    """Ricker growth, r = 0.9 and K = 800, less a predator that takes up to 90 and half that at a size of 100."""
    rng, size = random.Random(4), 120.0
    columns: Columns = {"year": [], "count": []}
    for year in range(1995, 2025):
        columns["year"].append(year)
        columns["count"].append(round(size * noise(rng, 0.08)))
        size = (size * math.exp(0.9 * (1 - size / 800)) - 90 * size**2 / (100**2 + size**2)) * noise(rng, 0.15)
    errors = {"observation": {"error": "lognormal"}, "process": {"error": "lognormal"}}
    eaten = {"eaten": {"prior": "lognormal", "meanlog": 4.5, "sdlog": 0.3}, "half": {"fixed": 100}}
    write("voles", "A law of your own, for voles (simulated)", columns, {"time": "year", "count": "count"},
          [model("with a predator", "formula", formula="N * exp(r * (1 - D / K)) - eaten * N^2 / (half^2 + N^2)", parameters=eaten, **errors),
           model("Ricker", "ricker", **errors)],
          {"years": 10, "quasi_extinction": 100,
           "scenarios": [NO_HARVEST, {"name": "trap 20% a year", "harvest_rate": 0.2}]})


def hake() -> None:
    """Fox's law with r = 0.15 and K = 200,000 t. The fleet's catch rate is of the year's start, and the survey of 0.45 of a year later."""
    rng, size = random.Random(6), 200_000.0
    columns: Columns = {"year": [], "index": [], "survey": [], "catch": []}
    for year in range(1985, 2025):
        catch = min(3000 + 900 * (year - 1985), 15_000 if year < 2012 else 9_500) * noise(rng, 0.08)
        following = (size * (1 + 0.15 * math.log(200_000 / size)) - catch * noise(rng, 0.1)) * noise(rng, 0.04)
        rows = [(year, round(size / 1e5 * noise(rng, 0.15), 3), "fleet", round(catch))]
        if 2000 <= year < 2024:
            rows.append((year + 0.45, round(size**0.55 * following**0.45 / 400 * noise(rng, 0.1), 1), "trawl survey", None))
        for row in rows:
            for key, value in zip(columns, row):
                columns[key].append(value)
        size = following
    options = {"observation": {"error": "lognormal"}, "process": {"error": "lognormal"}, "harvest_cv": 0.1}
    priors = {"q": {"by": "survey"}, "depletion": {"prior": "lognormal", "meanlog": 0, "sdlog": 0.1},
              "sigma_proc": {"prior": "lognormal", "meanlog": -3, "sdlog": 0.5}}
    write("hake", "A hake stock with two indices (simulated)", columns, {"time": "year", "count": "index", "survey": "survey", "harvest": "catch"},
          [model("Fox", "fox", parameters=priors, **options), model("Schaefer", "logistic", parameters=priors, **options)],
          {"years": 15, "scenarios": [NO_HARVEST, {"name": "catch 7,000", "harvest": 7000}, AS_NOW, LARGEST_TAKE]})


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
          {"years": 20, "quasi_extinction": 1, "bins": [1, 5, 10], "demographic": True, "scenarios": [NO_HARVEST]})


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
           "scenarios": [NO_HARVEST, AS_NOW, {"name": "cull 70", "harvest": 70}, {"name": "cull 12%", "harvest_rate": 0.12},
                         {"name": "cull 100 above 400", "harvest": 100, "threshold": 400}, LARGEST_TAKE]})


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
          {"years": 10, "quasi_extinction": 200, "scenarios": [NO_HARVEST]})


def add_row(columns: Columns, **cells: float | str | None) -> None:
    for key, value in cells.items():
        columns.setdefault(key, []).append(value)


def bays() -> None:
    """Logistic growth with r about 0.2, each bay regulated with its neighbours; counted with an SD of 0.1."""
    rng = random.Random(5)
    names = ["North Bay", "Long Bay", "Kelp Bay", "Sand Bay", "Reef Bay", "South Bay"]
    sizes = [120.0, 260.0, 90.0, 200.0, 150.0, 310.0]
    capacities = [2600, 3300, 3100, 2900, 3600, 2700]
    rates = [0.2 * noise(rng, 0.2) for _ in names]
    columns: Columns = {}
    for year in range(1998, 2025):
        for i, name in enumerate(names):
            if year == 1998 or rng.random() < 0.8:
                add_row(columns, bay=name, coast="west" if i < 3 else "east", year=year, count=round(sizes[i] * noise(rng, 0.1)))
        sizes = [n * (1 + rates[i] * (1 - sum(sizes[max(0, i - 1):i + 2]) / capacities[i])) for i, n in enumerate(sizes)]
    counted = {"error": "lognormal"}
    random_r = {"r": {"by": "population", "prior": "lognormal", "meanlog": {}, "sdlog": {}}}
    write("bays", "Seals in six bays (simulated)", columns, {"time": "year", "count": "count", "population": "bay"},
          [model("own rates", "logistic", observation=counted, parameters=random_r),
           model("one rate", "logistic", observation=counted),
           model("neighbours compete", "logistic", observation=counted, competition={"neighbours": list(zip(names, names[1:]))})],
          {"years": 15, "quasi_extinction": 100,
           "scenarios": [NO_HARVEST, {"name": "take 40 from each", "harvest": 40}]})


def islands() -> None:
    """Growth with a process SD of 0.06. Outer loses 70% in 2003 and 2016, and Middle 65% in 2009."""
    rng = random.Random(6)
    losses = {("Outer", 2003): 0.7, ("Outer", 2016): 0.7, ("Middle", 2009): 0.65}
    columns: Columns = {}
    for name, size, rate in (("Outer", 300.0, 0.11), ("Middle", 900.0, 0.06), ("Inner", 500.0, 0.02)):
        for year in range(1995, 2025):
            if (name, year) not in (("Inner", 2001), ("Middle", 2018), ("Outer", 2010)):
                add_row(columns, island=name, year=year, pups=round(size * noise(rng, 0.05)), cv=0.05)
            size *= math.exp(rate) * (1 - losses.get((name, year), 0)) * noise(rng, 0.06)
    options = {"observation": {"error": "gamma", "se": "known"}, "parameters": {"r": {"by": "population"}}}
    write("islands", "Islands and catastrophes (simulated)", columns,
          {"time": "year", "count": "pups", "cv": "cv", "population": "island"},
          [model("catastrophes", "exponential", process={"error": "gamma", "catastrophes": True}, **options),
           model("none", "exponential", process={"error": "gamma"}, **options)],
          {"years": 20, "quasi_extinction": 200, "scenarios": [NO_HARVEST]})


def surveys() -> None:
    """Ricker growth, r = 0.25 and K = 5000; a census (SD 0.05) and an index (q = 0.04, SD 0.2)."""
    rng, size = random.Random(7), 700.0
    columns: Columns = {}
    for year in range(1996, 2025):
        if year % 6 == 4:
            add_row(columns, year=year, survey="census", count=round(size * noise(rng, 0.05)))
        add_row(columns, year=year, survey="road index", count=round(0.04 * size * noise(rng, 0.2), 1))
        size *= math.exp(0.25 * (1 - size / 5000)) * noise(rng, 0.05)
    options = {"observation": {"error": "lognormal"}, "process": {"error": "lognormal"},
               "parameters": {"q": {"by": "survey", "levels": {"census": {"fixed": 1}}}}}
    write("surveys", "Two surveys of one herd (simulated)", columns, {"time": "year", "count": "count", "survey": "survey"},
          [model(name, name, **options) for name in ("ricker", "exponential")],
          {"years": 15, "quasi_extinction": 1000, "scenarios": [NO_HARVEST, {"name": "take 250", "harvest": 250}]})


def haulouts() -> None:
    """Twelve sites falling by about 4% a year. Counts peak on day 230, and fall as the tide rises."""
    rng = random.Random(8)
    columns: Columns = {}
    for site in "ABCDEFGHIJKL":
        intercept, slope = rng.gauss(3.6, 0.9), rng.gauss(-0.04, 0.04)
        for year in range(2015, 2025):
            level = intercept + slope * (year - 2019) + rng.gauss(0, 0.15)
            for _ in range(rng.choice([0, 2, 3, 3, 4])):
                day, tide = rng.randint(210, 255), round(rng.uniform(-1, 2), 1)
                rate = math.exp(level - ((day - 230) / 25) ** 2 - 0.2 * tide + rng.gauss(0, 0.25))
                add_row(columns, site=f"Site {site}", year=year, count=poisson(rng, rate), day=day, tide=tide)
    covariates = [{"column": "day", "shape": "peak", "centre": 230, "scale": 10}, {"column": "tide", "centre": 0, "scale": 1}]
    write("haulouts", "Counts at many haul-outs (simulated)", columns, {"time": "year", "count": "count", "population": "site"},
          [{"name": "date and tide", "family": "site_trend", "covariates": covariates},
           {"name": "unadjusted", "family": "site_trend"}],
          {"years": 10, "quasi_extinction": 5, "scenarios": [NO_HARVEST]}, has_replicates=True)


def binomial(rng: random.Random, trials: int, chance: float) -> int:
    return sum(rng.random() < chance for _ in range(trials))


def geese() -> None:
    """Survivals of 0.6, 0.75 and 0.88. Fecundity is 1, and halves at 5,000 birds. Adults are hunted."""
    rng, numbers = random.Random(9), [260.0, 130.0, 410.0]
    columns: Columns = {}
    flocks: Columns = {}
    for year in range(1992, 2025):
        total, bag = sum(numbers), round(numbers[2] * rng.uniform(0.02, 0.08))
        add_row(columns, year=year, count=round(total * noise(rng, 0.07)), bag=bag)
        if year % 2 == 0:
            seen = rng.choices(range(3), numbers, k=150)
            add_row(flocks, year=year, juvenile=seen.count(0), subadult=seen.count(1), adult=seen.count(2))
        numbers = [numbers[2] / (1 + total / 5000), 0.6 * numbers[0], 0.75 * numbers[1] + 0.88 * numbers[2] - bag]
    shared = {"family": "stage", "stages": [{"name": "juvenile"}, {"name": "subadult"}, {"name": "adult", "adult": True}],
              "observation": {"error": "lognormal"}, "harvested": ["adult"], "ordered_survival": True,
              "sources": [{"name": "flocks", "kind": "composition", "table": "flocks"}]}
    write("geese", "Hunted geese in three stages (simulated)", columns, {"time": "year", "count": "count", "harvest": "bag"},
          [{"name": "crowding cuts breeding", **shared, "influences": [{"on": "fecundity", "kind": "beverton_holt"}]},
           {"name": "no crowding", **shared}],
          {"years": 20, "quasi_extinction": 1000, "adults_only": True,
           "scenarios": [NO_HARVEST, AS_NOW, {"name": "400 adults", "harvest": 400},
                         {"name": "400 juveniles", "harvest": 400, "classes": ["juvenile"]}]}, {"flocks": flocks})


def trout() -> None:
    """Survival is 0.55 and then, from age 3, 0.7. Recruitment has an SD of 0.3, and catchability is 0.004."""
    rng, ages = random.Random(10), 6
    survival = [0.55, 0.55, 0.7, 0.7, 0.7, 0.7]
    numbers, marked = [3000.0, 1650.0, 900.0, 630.0, 440.0, 1030.0], [0.0] * ages
    columns: Columns = {}
    netted: Columns = {}

    def a_year_older(values: list[float], recruits: float) -> list[float]:
        alive = [value * chance for value, chance in zip(values, survival)]
        return [recruits, *alive[:-2], alive[-2] + alive[-1]]

    for year in range(2009, 2025):
        add_row(columns, year=year, spawners=round(sum(numbers[2:]) * noise(rng, 0.15)))
        effort, recruits = rng.randint(8, 16), 1.15 * sum(numbers[2:]) * noise(rng, 0.3)
        for i in range(ages):
            examined, released = poisson(rng, 0.004 * effort * numbers[i]), 120 if i < 3 else 0
            add_row(netted, year=year, age=i + 1, effort=effort, examined=examined,
                    recaptured=binomial(rng, examined, marked[i] / numbers[i]), released=released)
            marked[i] = marked[i] * (1 - examined / numbers[i]) + released
            numbers[i] -= examined
        numbers, marked = a_year_older(numbers, recruits), a_year_older(marked, 0)
    shared = {"family": "age", "ages": ages, "maturity": 3, "observation": {"error": "lognormal"}, "counted": ["adults"],
              "sources": [{"name": "netting", "kind": "examined", "table": "netting", "error": "poisson"}]}
    write("trout", "Tagged trout of six ages (simulated)", columns, {"time": "year", "count": "spawners"},
          [{"name": "good and bad years", **shared, "influences": [{"on": "recruitment", "kind": "random"}]},
           {"name": "steady recruitment", **shared}],
          {"years": 15, "quasi_extinction": 500, "adults_only": True,
           "scenarios": [{"name": "no more netting"}, {"name": "200 adults", "harvest": 200, "classes": ["adults"]}]},
          {"netting": netted})


def owls() -> None:
    """Survival is 0.25 in the first year and then 0.62, and recapture 0.6. A brood of 3 grows by 20% a unit of voles."""
    rng, size, years = random.Random(12), 90.0, range(2011, 2025)
    columns: Columns = {}
    histories: dict[tuple[str, str], int] = {}
    for start, year in enumerate(years):
        voles = round(rng.gauss(0, 1), 1)
        brood, nests = 3 * math.exp(0.2 * voles), rng.randint(20, 35)
        add_row(columns, year=year, pairs=poisson(rng, size), voles=voles, broods=nests, fledglings=poisson(rng, nests * brood))
        size *= 0.62 + 0.5 * brood * 0.25
        for age in ["young"] * 45 + ["adult"] * 12:
            history, alive = "0" * start + "1", True
            while len(history) < len(years):
                alive = alive and rng.random() < (0.25 if age == "young" and len(history) == start + 1 else 0.62)
                history += "1" if alive and rng.random() < 0.6 else "0"
            if year < years[-1]:
                histories[history, age] = histories.get((history, age), 0) + 1
    rings: Columns = {}
    for (history, age), frequency in histories.items():
        add_row(rings, history=history, age=age, frequency=frequency)
    shared = {"family": "stage", "stages": [{"name": "yearling", "adult": True}, {"name": "older", "adult": True}],
              "observation": {"error": "poisson"}, "pre_breeding": True,
              "rates": {"survival": {"by": "shared"}, "fecundity": {"by": "shared"}},
              "sources": [{"name": "rings", "kind": "histories", "table": "rings", "first_time": years[0]},
                          {"name": "nests", "kind": "productivity"}],
              "parameters": {"female_share": {"fixed": 0.5}}}
    write("owls", "Owls: pairs, rings and nests (simulated)", columns, {"time": "year", "count": "pairs"},
          [{"name": "voles", **shared, "influences": [{"on": "fecundity", "kind": "covariate", "column": "voles"}]},
           {"name": "unexplained years", **shared, "influences": [{"on": "fecundity", "kind": "random"}]}],
          {"years": 15, "quasi_extinction": 20, "scenarios": [NO_HARVEST]}, {"rings": rings})


def stock(name: str, title: str, seed: int, log_rate: Callable[[float], float], curves: dict[str, str]) -> None:
    """Forty years of spawners from 40 to 2,000, with an SD of 0.3 about ln(recruits / spawners)."""
    rng = random.Random(seed)
    columns: Columns = {}
    for year in range(1985, 2025):
        spawners = round(40 + 1960 * rng.random() ** 2)
        add_row(columns, year=year, spawners=spawners, recruits=round(spawners * math.exp(rng.gauss(log_rate(spawners), 0.3))))
    write(name, title, columns, {"time": "year", "spawners": "spawners", "recruits": "recruits"},
          [{"name": key, "family": "stock_recruit", "curve": curve, "same_units": True} for key, curve in curves.items()], None)


def herring() -> None:
    """A sigmoid Beverton-Holt curve with gamma = 2, which replaces itself from about 180 to 1,420 spawners."""
    stock("herring", "Herring with an Allee effect (simulated)", 13, lambda s: math.log(1600 * s / (500**2 + s**2)),
          {"any shape": "gp", "sigmoid": "sigmoid_beverton_holt", "Beverton-Holt": "beverton_holt"})


def salmon() -> None:
    """A Ricker curve with ln alpha = 1.4, which replaces itself up to 1,400 spawners."""
    stock("salmon", "Salmon without an Allee effect (simulated)", 14, lambda s: 1.4 - s / 1000,
          {"any shape": "gp", "greatest rate": "gp_conditional", "Ricker": "ricker", "Saila-Lorda": "saila_lorda"})


def lab_priors() -> None:
    """Logistic growth, r = 0.3 and K = 1200, counted with an SD of 0.12. The first eight years say little of K."""
    rng, size = random.Random(21), 60.0
    columns: Columns = {}
    for year in range(2001, 2025):
        add_row(columns, year=year, count=round(size * noise(rng, 0.12)))
        size *= 1 + 0.3 * (1 - size / 1200)
    write("labs/priors", "Lab 1: priors and data (simulated)", columns, {"time": "year", "count": "count"},
          [model(name, "logistic", observation={"error": "lognormal"},
                 parameters={"K": {"prior": "lognormal", "meanlog": round(math.log(guess), 2), "sdlog": 0.4}})
           for name, guess in (("small island", 600), ("large island", 3000))],
          {"years": 15, "scenarios": [NO_HARVEST]}, left_out=range(9, 25))


def lab_errors() -> None:
    """A decline of 2% a year with a process SD of 0.08, counted with an SD of 0.25."""
    rng, size = random.Random(22), 400.0
    columns: Columns = {}
    for year in range(1990, 2025):
        add_row(columns, year=year, count=round(size * noise(rng, 0.25)))
        size *= math.exp(-0.02) * noise(rng, 0.08)
    error = {"error": "lognormal"}
    write("labs/errors", "Lab 2: observation against process error (simulated)", columns, {"time": "year", "count": "count"},
          [model("both", "exponential", observation=error, process=error), model("counting only", "exponential", observation=error),
           model("nature only", "exponential", process=error)],
          {"years": 20, "quasi_extinction": 50, "scenarios": [NO_HARVEST]})


def lab_harvest() -> None:
    """Logistic growth, r = 0.4 and K = 2000, so that MSY = 200; a process SD of 0.05, and a counting SD of 0.1."""
    rng, size = random.Random(23), 2000.0
    columns: Columns = {}
    for year in range(1995, 2025):
        take = round((235 if year < 2009 else 110) * noise(rng, 0.1))
        add_row(columns, year=year, count=round(size * noise(rng, 0.1)), harvest=take)
        size = (size * (1 + 0.4 * (1 - size / 2000)) - take) * noise(rng, 0.05)
    errors = {"observation": {"error": "lognormal"}, "process": {"error": "lognormal"}}
    write("labs/harvest", "Lab 3: a harvest decision (simulated)", columns, {"time": "year", "count": "count", "harvest": "harvest"},
          [model("logistic", "logistic", **errors), model("Gompertz", "gompertz", **errors)],
          {"years": 25, "quasi_extinction": 400,
           "scenarios": [NO_HARVEST, AS_NOW, {"name": "take 150", "harvest": 150}, {"name": "take 220", "harvest": 220},
                         {"name": "take 17%", "harvest_rate": 0.17}]})


if __name__ == "__main__":
    for example in (seals, lynx, voles, hake, plovers, deer, terns, bays, islands, surveys, haulouts, geese, trout, owls, herring, salmon,
                    lab_priors, lab_errors, lab_harvest):
        example()
