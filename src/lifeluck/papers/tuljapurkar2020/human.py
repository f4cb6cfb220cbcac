"""Women: a model by age alone. The Hadza table if it is present, and else one from COMADRE."""

from lifeluck.papers.cases import Parameters, Records, Tables, record_of
from lifeluck.papers.tuljapurkar2020.reproductive_success import summary_and_distribution
from lifeluck.pipeline import declare


@declare.case(
    tables={
        "human_summary": (
            "Moments, childlessness, modes and inequality of raw lifetime reproductive "
            "output (LRO) in women. The column `stand_in` names inputs that are not the paper's."
        ),
        "human_distribution": (
            "The exact distribution of raw LRO in women, with its Gram-Charlier and Lorenz curves."
        ),
    }
)
def tables(parameters: Parameters, records: Records, seed: int) -> Tables:
    first = next(iter(records.values()))
    if first.metadata["source"] == parameters.get("preferred_source"):
        record, about = first, parameters["preferred"]
    else:
        record, about = record_of(records, parameters["model_id"]), parameters
    model = record.model(clutch=about["clutch"])
    labels = {"population": about["population"], "stand_in": about["stand_in"] or ""}
    summary, distribution = summary_and_distribution(model, **labels)
    return {"human_summary": summary, "human_distribution": distribution}
