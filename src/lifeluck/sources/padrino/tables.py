"""Records from a folder of PADRINO's tables: one for each model and level of its indices."""

import itertools
import math
import re
from collections import defaultdict
from pathlib import Path
from typing import Any

from lifeluck.base.errors import InputError
from lifeluck.sources.containers import numbers
from lifeluck.sources.containers.items import HEADER_ROWS, key
from lifeluck.sources.containers.opening import file_bytes
from lifeluck.sources.containers.text import cells, decode
from lifeluck.sources.padrino.build import Builder, matrix_of
from lifeluck.sources.record import CLONAL_NOTE, MAX_STAGES, Record

MAX_LEVELS = 1000
MAX_KERNELS = 100
_COLUMNS = {
    "Metadata": (),
    "StateVariables": (),
    "ContinuousDomains": ("state_variable", "lower", "upper"),
    "StateVectors": ("expression", "n_bins"),
    "IpmKernels": ("kernel_id", "formula", "model_family", "domain_start", "domain_end"),
    "VitalRateExpr": ("formula", "kernel_id"),
    "ParameterValues": ("parameter_name", "parameter_value"),
    "ParSetIndices": ("vr_expr_name", "range", "drop_levels"),
    "EnvironmentalVariables": (),
}
_UNSUPPORTED = {
    "has_dd": "density dependent",
    "has_age": "structured by age and size",
    "has_time_lag": "time-lagged",
    "is_periodic": "periodic",
}
_NAMES = {
    "study": "species_author",
    "class": "tax_class",
    "order": "tax_order",
    "family": "tax_family",
    "sex": "studied_sex",
    "site": "population_name",
    "year": "start_year",
}
_EVICTIONS = ("", "truncated_distributions", "discrete_extrema", "stretched_domain")
Rows = list[dict[str, str]]


def read_folder(folder: Path, clonal: bool = False) -> list[Record]:
    tables = {name: _table(folder / f"{name}.txt", columns) for name, columns in _COLUMNS.items()}
    records: list[Record] = []
    for ipm_id in tables["Metadata"]:
        rows = {name: table.get(ipm_id, []) for name, table in tables.items()}
        metadata = _metadata(rows["Metadata"][0])
        try:
            recipe, levels = _recipe(rows), _levels(rows["ParSetIndices"])
        except InputError as error:
            records.append(Record(metadata, problem=str(error)))
            continue
        metadata["general"] = not recipe["simple"]
        metadata["clonal"] = any(matrix_of(kernel) == "C" for kernel in recipe["kernels"])
        records += [_record(metadata, recipe | {"level": level}, levels) for level in levels]
    for record in records:
        if clonal and record.metadata.get("clonal"):
            record.options["clonal"], record.metadata["clonal"] = True, False
            record.add_note(CLONAL_NOTE)
    return records


def _header_and_rows(path: Path, known: tuple[str, ...]) -> tuple[list[str], list[list[str]]]:
    """Read a table with tabs, as released, or with the separator that a spreadsheet gave it."""
    names = {key(name): name for name in known}
    text = decode(file_bytes(path), str(path), None)
    for delimiter in "\t;,":
        rows = [row for row in cells(text, str(path), delimiter) if any(row)]
        for position, row in enumerate(rows[:HEADER_ROWS]):
            if "ipmid" in map(key, row):
                return [names.get(key(cell), cell.lower()) for cell in row], rows[position + 1 :]
    return [], []


def _table(path: Path, columns: tuple[str, ...]) -> dict[str, Rows]:
    if not path.is_file():
        raise InputError(f"{path.parent}: not a folder of PADRINO's tables: it has no {path.name}")
    header, rows = _header_and_rows(path, ("ipm_id", *columns))
    for column in ("ipm_id", *columns):
        if column not in header:
            raise InputError(f"{path}: the column {column} is missing")
    by_model = defaultdict(list)
    for line in rows:
        line = ["" if cell == "NA" else cell for cell in line]
        row = dict(itertools.zip_longest(header, line[: len(header)], fillvalue=""))
        by_model[row["ipm_id"]].append(row)
    return by_model


def _metadata(row: dict[str, str]) -> dict[str, Any]:
    return {
        "model_id": row["ipm_id"],
        "level": "",
        "kind": "ipm",
        "species": row.get("species_accepted", "").replace("_", " "),
        "group": "animals" if row.get("kingdom") == "Animalia" else "plants",
        "growth_form": row.get("organism_type", "").capitalize(),
        **{ours: row.get(theirs, "") for ours, theirs in _NAMES.items()},
        **row,
    }


def _number(text: str, name: str) -> float:
    try:
        return numbers.parse(text, set())
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def _recipe(rows: dict[str, Rows]) -> dict[str, Any]:
    metadata = rows["Metadata"][0]
    if rows["EnvironmentalVariables"]:
        raise InputError("the model is stochastic: it has environmental variables")
    for flag, meaning in _UNSUPPORTED.items():
        if metadata.get(flag, "").upper() == "TRUE":
            raise InputError(f"the model is {meaning}")
    eviction = metadata.get("evict_type", "")
    if eviction not in _EVICTIONS:
        raise InputError(f"the eviction correction {eviction} is unknown")
    if len(rows["ContinuousDomains"]) != 1:
        raise InputError(f"the model has {len(rows['ContinuousDomains'])} continuous variables")
    if not 0 < len(rows["IpmKernels"]) <= MAX_KERNELS:
        raise InputError(f"the model has {len(rows['IpmKernels'])} kernels, not 1 to {MAX_KERNELS}")
    domain = rows["ContinuousDomains"][0]
    return {
        "variable": domain["state_variable"],
        "lower": _number(domain["lower"], "the lower end of the mesh"),
        "upper": _number(domain["upper"], "the upper end of the mesh"),
        "states": _states(rows["StateVectors"], domain["state_variable"]),
        "simple": len(rows["StateVariables"]) == 1,
        "eviction": eviction,
        "kernels": [{name: k[name] for name in _COLUMNS["IpmKernels"]} for k in rows["IpmKernels"]],
        "rates": [
            (row["formula"], [kernel.strip() for kernel in row["kernel_id"].split(";")])
            for row in rows["VitalRateExpr"]
            if row["formula"]
        ],
        "parameters": {
            row["parameter_name"]: _number(row["parameter_value"], row["parameter_name"])
            for row in rows["ParameterValues"]
        },
    }


def _states(rows: Rows, variable: str) -> dict[str, int]:
    states = {}
    for row in rows:
        state, bins = row["expression"].removeprefix("n_"), _number(row["n_bins"], "n_bins")
        most = MAX_STAGES if state == variable else 1
        if not bins.is_integer() or not 1 <= bins <= most:
            raise InputError(f"the mesh of {state} has {bins:.12g} bins, not 1 to {most}")
        states[state] = int(bins)
    if variable not in states:
        raise InputError(f"the mesh of {variable} has no row in StateVectors")
    if sum(states.values()) > MAX_STAGES:
        raise InputError(f"the mesh has {sum(states.values())} states, over {MAX_STAGES}")
    return states


def _range(text: str) -> list[str]:
    ends = re.fullmatch(r"(-?[0-9]{1,9})\s*:\s*(-?[0-9]{1,9})", text)
    if ends:
        return list(map(str, range(int(ends[1]), int(ends[2]) + 1)[: MAX_LEVELS + 1]))
    listed = re.fullmatch(r"c\((.+)\)", text)
    if listed:
        return [value.strip(" '\"") for value in listed[1].split(",")]
    raise InputError(f"the index range {text} is neither a:b nor c(...)")


def _levels(rows: Rows) -> list[dict[str, str]]:
    ranges = {row["vr_expr_name"]: _range(row["range"]) for row in rows}
    if not 0 < math.prod(map(len, ranges.values())) <= MAX_LEVELS:
        raise InputError(f"the indices must have 1 to {MAX_LEVELS} levels")
    dropped = {label for row in rows for label in re.findall(r"[\w.]+", row["drop_levels"])}
    levels = [v for v in itertools.product(*ranges.values()) if "_".join(v) not in dropped]
    if not levels:
        raise InputError("every level of the indices is dropped")
    return [dict(zip(ranges, values, strict=True)) for values in levels]


def _record(shared: dict[str, Any], recipe: dict[str, Any], levels: Rows) -> Record:
    label = "_".join(recipe["level"].values())
    model_id = "_".join(filter(None, [shared["model_id"], label]))
    record = Record(shared | {"model_id": model_id, "level": label}, recipe=recipe)
    if re.fullmatch(r"(19|20)\d\d", label):
        record.metadata["year"] = label
    try:
        if shared.get("periodicity"):
            record.interval = _number(shared["periodicity"], "periodicity")
        Builder(recipe).check()
    except InputError as error:
        record.problem = str(error)
    labels = {"_".join(level.values()) for level in levels} - {""}
    for kernel in recipe["kernels"]:
        name = kernel["kernel_id"]
        for state in {kernel["domain_start"], kernel["domain_end"]} - recipe["states"].keys():
            record.add_note(f"kernel {name} is lost, as in ipmr: {state} is not a state")
        if name.partition("_")[2] in labels:
            record.add_note(f"kernel {name} has no index, so it enters every level, as in ipmr")
    return record
