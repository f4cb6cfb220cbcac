"""Women: a model by age alone. The Hadza table if it is present, and else one from COMADRE."""

from lifeluck.papers.cases import Parameters, Records, Tables, record_of
from lifeluck.papers.tuljapurkar2020.reproductive_success import summary_and_distribution


def tables(parameters: Parameters, records: Records, seed: int) -> Tables:
    first = next(iter(records.values()))
    if first.metadata["source"] == parameters.get("preferred_source"):
        record = first
        about = parameters["preferred"]
    else:
        record = record_of(records, parameters["model_id"])
        about = parameters
    model = record.model(clutch=about["clutch"])
    labels = {"population": about["population"], "stand_in": about["stand_in"] or ""}
    summary, distribution = summary_and_distribution(model, **labels)
    return {"human_summary": summary, "human_distribution": distribution}
