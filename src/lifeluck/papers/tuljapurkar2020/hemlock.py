"""Eastern hemlock: a stage model in which almost nobody breeds."""

from lifeluck.papers.cases import Parameters, Records, Tables, record_of
from lifeluck.papers.tuljapurkar2020.reproductive_success import summary_and_distribution
from lifeluck.pipeline import declare


@declare.case(
    tables={
        "hemlock_summary": (
            "Moments, childlessness, modes and inequality of raw lifetime reproductive "
            "output (LRO) in eastern hemlock."
        ),
        "hemlock_distribution": (
            "The exact distribution of raw LRO in eastern hemlock, with its Gram-Charlier and "
            "Lorenz curves."
        ),
    }
)
def tables(parameters: Parameters, records: Records, seed: int) -> Tables:
    model = record_of(records, parameters["model_id"]).model()
    summary, distribution = summary_and_distribution(model)
    return {"hemlock_summary": summary, "hemlock_distribution": distribution}
