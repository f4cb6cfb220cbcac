"""Cedrela odorata: Figures 6 and 9."""

import pandas as pd
from matplotlib.figure import Figure

from lifeluck.papers.case_figures import mark
from lifeluck.papers.snyder2016 import panels
from lifeluck.plots import style
from lifeluck.plots.style import Tables

TREE = panels.Species("cedrela", "Cedrela odorata", "size class", "recruits")
AGE, SIZE = "Age class (10 years each)", "Size class (10 cm each)"
RARE = 0.01  # the matrices come from 60 trees, so a rarer path is a quirk of the sample


def _age_classes(tables: Tables) -> pd.DataFrame:
    """Return the table by age, with age classes counted from 1 as in the paper."""
    rows = tables["cedrela_by_age"].head(int(TREE.value(tables, "age_classes")))
    return rows.assign(age=rows["age"] + 1)


def fig6(tables: Tables) -> Figure:
    sizes = tables["cedrela_by_size"]
    ages = _age_classes(tables)
    figure, axes = style.panels(2, 2, 5.0)
    deaths, *curves = axes.flat
    deaths.bar(sizes["size"], sizes["death"], color=style.GREY)
    deaths.set(xlabel="Size class at death (10 cm each)", ylabel="Share of deaths")
    deaths.set_xticks(sizes["size"], [*(f"{k:g}" for k in sizes["size"][:-1]), f"{len(sizes)}+"])
    labels = {
        "survivorship": "Share still alive",
        "size": "Mean size class",
        "size_change": "Change in mean size class\n(per 10 years)",
    }
    for axis, (column, label) in zip(curves, labels.items(), strict=True):
        panels.by_age(axis, ages[:-1] if column == "size_change" else ages, column, rare=RARE)
        axis.set(xlabel=AGE, ylabel=label)
        style.whole_numbers(axis.xaxis, 9)
    sixth = ages[ages["age"] == 6]
    if len(sixth):
        lucky, unlucky = sixth["lucky_size"].item(), sixth["unlucky_size"].item()
        mark(curves[1], 6, lucky, f"{lucky:.1f}", (-5, 3))
        mark(curves[1], 6, unlucky, f"{unlucky:.1f}", (5, -3))
    threshold = f"size class {TREE.value(tables, 'lucky_size'):g}"
    panels.fate_legend(figure, curves[0], TREE.value(tables, "p_lucky"), threshold)
    return TREE.headed(figure, tables)


def fig9(tables: Tables) -> Figure:
    sizes = tables["cedrela_by_size"]
    sizes = sizes[sizes["size"] < TREE.value(tables, "lucky_size")]
    figure, axes = style.panels(1, 2, 2.8)
    for axis, rows, x, label in zip(
        axes[0], (_age_classes(tables), sizes), ("age", "size"), (AGE, SIZE), strict=True
    ):
        axis.bar(rows[x], rows["elasticity_survival"])
        axis.set(xlabel=label, ylabel="Elasticity of becoming Lucky\nto survival")
        axis.set_xlim(0.3, len(rows) + 0.7)
        style.whole_numbers(axis.xaxis, 9)
    by_size = axes[0, 1]
    by_size.bar_label(by_size.containers[0], fmt="%.1f", size="small", padding=2)
    by_size.margins(y=0.1)
    return TREE.headed(figure, tables)
