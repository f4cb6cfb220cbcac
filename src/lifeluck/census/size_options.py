"""The arguments that `fit_ipm` has beyond those of `fit`, and what their defaults mean."""

from dataclasses import dataclass

from lifeluck.models.rates import Rate

MARGIN = 0.1  # of the range of sizes, by which the mesh reaches beyond it


@dataclass(frozen=True)
class SizeOptions:
    """The docstring of `fit_ipm` describes these."""

    survival: Rate = "size"
    growth: Rate = "size"
    growth_sd: Rate = "1"
    fecundity: Rate = "size"
    breeding: Rate | None = None
    lower: float | None = None
    upper: float | None = None
    bins: int = 100
    eviction: str | tuple[str, str] = "rescale"

    def rate(self, name: str) -> Rate:
        """Return a rate as it was asked for. By default, breeding has the terms of fecundity."""
        if name == "breeding" and self.breeding is None:
            return self.fecundity.rpartition("~")[2]
        return getattr(self, name)

    def mesh_ends(self, least: float, most: float) -> tuple[float, float]:
        """Return the ends of the mesh, for records with sizes from `least` to `most`."""
        margin = MARGIN * (most - least)
        lower, upper = least - margin, most + margin
        if least > 0:  # Sizes that are all positive stay so.
            lower = max(lower, least / 2)
        if self.lower is not None:
            lower = self.lower
        if self.upper is not None:
            upper = self.upper
        return lower, upper
