"""Eastern hemlock: a stage model in which almost nobody breeds."""

from lifeluck.papers.cases import Parameters, Records, Tables, record_of
from lifeluck.papers.tuljapurkar2020.reproductive_success import summary_and_distribution


def tables(parameters: Parameters, records: Records, seed: int) -> Tables:
    model = record_of(records, parameters["model_id"]).model()
    summary, distribution = summary_and_distribution(model)
    return {"hemlock_summary": summary, "hemlock_distribution": distribution}
