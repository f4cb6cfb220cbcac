import numpy as np
import pandas as pd
import pytest
from scipy.sparse import csr_array
from support.models import HERB_F, HERB_U, herb

import lifeluck as ll

NAMES = ["seed", "small", "medium", "large"]
U, F = (pd.DataFrame(matrix, NAMES, NAMES) for matrix in (HERB_U, HERB_F))
SHUFFLED = ["large", "seed", "medium", "small"]


@pytest.mark.parametrize(
    ("survival", "fertility"),
    [
        (U, F),
        (U.loc[SHUFFLED], F.loc[NAMES[::-1], SHUFFLED]),
        (U.reset_index(drop=True), F.loc[SHUFFLED, SHUFFLED].reset_index(drop=True)),
        (U.set_axis(range(4), axis=1), HERB_F),
        (HERB_U, F),
    ],
)
def test_frames_are_aligned_by_their_labels(survival, fertility):
    model = ll.Model(survival, fertility)
    assert (model.U.tolist(), model.F.tolist(), model.stages) == (HERB_U, HERB_F, tuple(NAMES))


def test_stages_reorder_or_rename_the_labels():
    assert np.array_equal(ll.Model(U, F, stages=SHUFFLED).U, U.loc[SHUFFLED, SHUFFLED])
    renamed = ll.Model(U, F.loc[SHUFFLED], stages=list("abcd"))
    assert (renamed.F.tolist(), renamed.stages) == (HERB_F, tuple("abcd"))
    assert ll.Model(U, F).replace(F=F.loc[SHUFFLED, SHUFFLED]).F.tolist() == HERB_F
    assert ll.Model(pd.DataFrame(HERB_U), pd.DataFrame(HERB_F)).stages is None


def test_numbers_as_labels_are_names():
    ages = pd.DataFrame([[0.5, 0.1], [0, 0.2]], index=[2, 1], columns=["1", "2"])
    model = ll.Model(ages, ages, birth=pd.Series({2: 3, 1: 1}))
    assert (model.U.tolist(), model.birth.tolist()) == ([[0, 0.2], [0.5, 0.1]], [0.25, 0.75])


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: ll.Model(U, F.rename(columns={"seed": "sed"})), "F lack 'seed' .* unknown 'sed'"),
        (lambda: ll.Model(U.rename(index={"seed": "small"}), F), "rows of U .* 'small' 2 times"),
        (lambda: ll.Model(U.reset_index(), F), "index_col=0"),
        (lambda: ll.Model(U, F, stages=[*NAMES[:3], "huge"]), "lack 'huge'"),
        (lambda: ll.Model(U, F).replace(U=U.add_prefix("x").add_prefix("x", axis=0)), "lack"),
        (lambda: ll.Model(U, F, birth={"sed": 1}), "birth: .* did you mean 'seed'"),
        (lambda: ll.Model(U, F, birth=pd.Series([1, 1], ["seed"] * 2)), "2 entries for stage 1"),
        (lambda: ll.Model(U, F, sizes={"seed": 1}), r"0 entries for stage 2 \(small\)"),
        (lambda: ll.Model(U, F, C=-F), r"C from stage 3 \(medium\) to stage 1 \(seed\) is -0.4"),
        (lambda: herb(birth={"seed": 1}), "no stage 'seed'"),
        (lambda: herb().stage_index(4), "from 0 to 3"),
        (lambda: herb().stage_index(1.5), "no stage 1.5"),
        (lambda: herb().stage_indices([True, False]), "mask needs 4"),
        (lambda: ll.Traits([ll.Model(U, F), ll.Model(U, F, stages=SHUFFLED)], [1, 1]), "order"),
    ],
)
def test_labels_that_disagree_are_refused(make, message):
    with pytest.raises(ll.InputError, match=message.replace(" did", ".*did")):
        make()


@pytest.mark.parametrize(
    "birth",
    [
        {"small": 1, "seed": 3},
        pd.Series({"small": 1, "seed": 3}),
        pd.Series({"small": 1, "seed": 3}).to_frame(),
        pd.Series([3, 1, 0, 0]),
        {1: 1, 0: 3},
    ],
)
def test_birth_by_name(birth):
    model = ll.Model(U, F)
    for life in (model.replace(birth=birth), ll.Environments([model], [[1]], birth)):
        assert life.birth.tolist() == [0.75, 0.25, 0, 0]


def test_a_stage_by_name_position_or_mask():
    model = ll.Model(U, F)
    assert model.stage_indices(["large", 0, 2.0, np.int64(1)]) == [3, 0, 2, 1]
    assert model.stage_indices("large") == model.stage_indices(model.sizes > 3) == [3]
    assert model.stage_indices(pd.Series([True, False, False, False], SHUFFLED)) == [3]
    twice = herb(stages=["a", "a", "", "b"])
    assert twice.stage_labels == ("stage 1 (a)", "stage 2 (a)", "stage 3", "b")


def test_clonal_offspring_add_to_the_others():
    model = ll.Model([[0.5]], [[1]], C=[[0.25]])
    assert (ll.partition(model).mean, ll.growth_rate(model)) == pytest.approx((2.5, 1.75))


def test_transitions_go_by_their_labels():
    wet, dry = (herb(metadata={"model_id": name}) for name in ("wet", "dry"))
    moves = pd.DataFrame({"dry": {"wet": 0.4, "dry": 0.6}, "wet": {"wet": 0.9, "dry": 0.1}})
    assert ll.Environments([wet, dry], moves).transitions.tolist() == [[0.9, 0.4], [0.1, 0.6]]


def test_sparse_matrices_are_read_and_masked_entries_are_missing():
    assert ll.Model(csr_array(HERB_U), HERB_F).U.tolist() == herb().U.tolist()
    with pytest.raises(ll.InputError, match="F from stage 1 to stage 1 is missing"):
        ll.Model([[0.5]], np.ma.masked_equal([[999]], 999))


def test_a_clutch_law_names_the_stage_that_it_cannot_fit():
    with pytest.raises(ll.InputError, match=r"stage 1 \(adult\) has a mean clutch of 2"):
        ll.Model([[0.5]], [[2]], clutch="bernoulli", stages=["adult"])


def test_a_size_may_be_written_as_r_prints_it():
    assert herb(clutch="negative_binomial:1e-04").clutch == ll.NegativeBinomial(0.0001)


def test_years_whose_stages_have_shifted_are_refused():
    with pytest.raises(ll.InputError, match="environment 2 has its stages in the order"):
        ll.Environments.equally_likely([herb(stages=NAMES), herb(stages=[*NAMES[1:], "huge"])])


def test_the_keys_of_a_dict_name_its_models():
    models = {"wet": herb(), 2020: herb()}
    assert ll.luck_table(models).model_id.tolist() == ["wet", "2020"]
    assert ll.Environments.equally_likely(models).environment_labels == ("wet", "2020")
    assert models["wet"].id == herb().id


def test_default_labels_of_r_and_compadre_go_by_position():
    U, F = [[0.2, 0], [0.4, 0.8]], [[0, 1.5], [0, 0]]
    for rows, of_u, of_f in [
        (["U1", "U2"], ["U1", "U2"], ["F1", "F2"]),
        (["1", "2"], ["V1", "V2"], ["V1", "V2"]),
        (["1", "2"], ["young", "adult"], ["young", "adult"]),
    ]:
        model = ll.Model(pd.DataFrame(U, rows, of_u), pd.DataFrame(F, None, of_f))
        assert (model.U.tolist(), model.F.tolist()) == (U, F)


def test_a_missing_integer_from_r_is_missing():
    F = np.array([[0, -(2**31)], [0, 0]], np.int32)
    for given in (F, pd.DataFrame(F).astype({0: float})):
        with pytest.raises(ll.InputError, match="F from stage 2 to stage 1 is missing"):
            ll.Model([[0.2, 0], [0.4, 0.8]], given)
