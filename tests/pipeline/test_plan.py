"""Which files each target needs, with any of the data missing."""

import importlib

import pytest
from support import ROOT

from lifeluck.papers.catalogue import papers
from lifeluck.pipeline import paths, stored
from lifeluck.pipeline.figure_jobs import figure_jobs
from lifeluck.pipeline.plan import Plan
from lifeluck.pipeline.settings import resolve

MAIN = "hernandez2024"
TREE = resolve({}, ROOT, papers())["studies"][MAIN]["tree"]


@pytest.fixture
def planning(tmp_path, monkeypatch):
    """A plan in an empty folder, whose project has stored tables for the shipped settings."""
    monkeypatch.chdir(tmp_path)

    def plan(lacking=lambda name: False, targets=(), **config):
        settings = resolve(config, ROOT, papers())

        def is_available(*names):
            return not any(map(lacking, names))

        return Plan(settings, papers(), is_available, tmp_path, lambda: targets)

    (path := tmp_path / stored.provenance_file(MAIN)).parent.mkdir(parents=True)
    path.write_text(plan().provenance(MAIN))
    return plan


def offline(name):
    return name != "simulated"


def test_with_all_data_every_paper_is_built_and_no_demo(planning):
    plan = planning()
    assert set(plan.default_studies()) == set(papers()) and not plan.missing()
    assert not plan.is_stored(MAIN) and paths.count(MAIN) in plan.default_target()
    assert not {"uncertainty", "robustness_full"} & set(plan.tables(MAIN))


def test_a_missing_release_costs_only_its_variants(planning):
    plan, whole = planning(lambda name: name == "COMADRE_v.4.26.4.0"), planning()
    assert plan.results(MAIN) == whole.results(MAIN) and "demo" not in plan.default_studies()
    assert plan.missing([MAIN]) == {MAIN: ["COMADRE_v.4.26.4.0"]}
    assert "COMADRE_v.4.26.4.0" not in plan.used(MAIN)


def test_a_missing_tree_costs_only_what_is_made_from_it(planning):
    lost = set(planning().default_target()) - set(planning(TREE.__eq__).default_target())
    assert lost and all("phylo" in path for path in lost)


def test_stored_tables_stand_in_only_for_the_default_target_as_shipped(planning):
    plan = planning(offline)
    assert {MAIN, "demo"} <= set(plan.default_studies()) and plan.about(MAIN)["stored"]
    assert paths.count(MAIN) not in plan.default_target() and plan.missing()[MAIN] == [TREE]
    assert set(paths.records(*plan.sources(MAIN))) <= set(plan.named_target(MAIN))
    assert plan.restored_studies() == [MAIN]
    for target in (MAIN, paths.table("luck", MAIN)):
        assert not planning(offline, [target]).is_stored(MAIN)


@pytest.mark.parametrize("targets", [(), [MAIN], ["all", "snyder2016"], [paths.index(MAIN)]])
def test_no_answer_depends_on_what_was_asked_before(planning, targets):
    questions = [
        lambda plan: plan.default_target(),
        lambda plan: [plan.named_target(study) for study in plan.names],
        lambda plan: [plan.results(study) for study in plan.names],
        lambda plan: (plan.stored_files(MAIN), plan.about(MAIN), plan.missing()),
        lambda plan: (plan.restored_studies(), plan.named, plan.is_default),
    ]
    alone = [ask(planning(offline, targets)) for ask in questions]
    plan = planning(offline, targets)
    assert [ask(plan) for ask in questions] == alone
    assert [ask(plan) for ask in reversed(questions)] == alone[::-1]


@pytest.mark.parametrize(
    ("change", "is_used"),
    [
        ({"screening": {"lambda_range": [0.9, 1.1]}}, False),
        ({"screening": {"exclude": []}}, False),
        ({"distributions": {"cap": 99}}, False),
        ({"sources": ["COMADRE_v.2.0.1"]}, False),
        ({"bootstrap": 500}, True),
    ],
)
def test_stored_tables_under_other_settings(planning, change, is_used):
    assert (MAIN in planning(offline, studies={MAIN: change}).default_studies()) == is_used


def test_a_like_study_never_takes_stored_tables(planning):
    assert "mine" not in planning(offline, studies={"mine": {"like": MAIN}}).default_studies()


def test_every_figure_is_drawn_by_one_job_from_declared_tables(planning):
    jobs = figure_jobs(planning(), lambda name: False)
    drawn = [(job.paper, figure.name) for job in jobs for figure in job.figures]
    assert sorted(drawn) == sorted(
        (p, f.name) for p, held in papers().items() for f in held.figures
    )
    for held in papers().values():
        assert {name for figure in held.figures for name in figure.tables} <= set(held.tables)


def test_no_job_mixes_figures_that_can_be_drawn_with_ones_that_cannot(planning):
    everything = planning()
    for name in {name for study in everything.names for name in everything.needs(study)}:
        plan = planning(name.__eq__)
        for job in figure_jobs(plan, lambda _: False) + figure_jobs(plan, name.__ne__):
            assert len({figure in plan.figures(job.paper) for figure in job.figures}) == 1


def test_batches_cover_every_model_once():
    spans = [path.split("/")[-1] for path in paths.batches("luck", "s", 25, 10)]
    assert spans == ["0-10.csv", "10-20.csv", "20-25.csv"] and paths.batches("luck", "s", 0, 10)


def test_every_declared_figure_and_case_has_its_function():
    for name, held in papers().items():
        wanted = [(figure.module, figure.name) for figure in held.figures]
        for module, function in wanted + [(case.module, "tables") for case in held.cases]:
            code = importlib.import_module(f"lifeluck.papers.{name}.{module.stem}")
            assert callable(getattr(code, function))


def test_only_the_users_own_screening_options_are_checked_against_the_records():
    mine = {"like": MAIN, "screening": {"treatment": ["Control"]}}
    plan = Plan(resolve({"studies": {"mine": mine}}, ROOT, papers()), papers(), bool, ROOT)
    assert {"exclude", "composite"} <= set(plan.shipped_options("mine"))
    assert "treatment" not in plan.shipped_options("mine")
