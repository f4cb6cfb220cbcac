"""The time step of a model, from the two columns that COMADRE and COMPADRE have for it."""


def interval_of(years: float | None, per_year: float | None) -> tuple[float | None, str]:
    """Return the years in a step, and a note, from ProjectionInterval and AnnualPeriodicity."""
    if not per_year or (years and abs(years * per_year - 1) < 0.05):
        return years, ""
    both = f"AnnualPeriodicity is {per_year:g} and the interval is {years or 0:g}"
    if years and years != per_year:
        return years, f"{both}, which disagree: the interval is used"
    return 1 / per_year, f"{both}: both are read as time steps a year" if years else ""
