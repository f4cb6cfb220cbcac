import re

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings, strategies
from pytest import approx
from support import EXAMPLES
from support.models import HERB_F, HERB_U

import lifeluck as ll
from lifeluck.sources.containers import items

# These tests read untidy files, of which lifeluck warns. The warnings have tests of their own.
pytestmark = pytest.mark.filterwarnings("ignore::lifeluck.InputWarning")


def european(text):
    fields = re.sub(r"\[.*?\]", lambda brackets: f'"{brackets[0]}"', text).replace(",", ";")
    return fields.replace(".", ",")


SAVED_AS = {
    "clean": str.encode,
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16 with tabs": lambda text: text.replace(",", "\t").encode("utf-16"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-be"),
    "code page": lambda text: f"Données, été\n{text}".replace("\n", "\r\n").encode("cp1252"),
    "decimal commas": lambda text: european(text).encode(),
    "semicolons, unquoted": lambda text: text.replace(",", ";").encode(),
    "title and empty rows": lambda text: (
        "Plot 3; 2019\n\n" + text.replace("\n", "\n,,\n")
    ).encode(),
    "capitals": lambda text: text.upper().encode(),
    "indented, with spare columns": lambda text: re.sub("(?m)^(.+)$", r",\1,,", text).encode(),
    "old Mac": lambda text: text.replace("\n", "\r").encode(),
}
F2 = "0,2\n0,0"


def read(folder, *texts, **options):
    paths = [folder / name for name in ("u.csv", "f.csv")[: len(texts)]]
    for path, text in zip(paths, texts, strict=True):
        path.write_bytes(text.encode() if isinstance(text, str) else text)
    return ll.read(*paths, **options)


@pytest.mark.parametrize("saved_as", SAVED_AS)
@pytest.mark.parametrize("names", ["U F", "stacked", "long", "bracketed", "life_table"])
def test_every_example_as_people_save_it(tmp_path, names, saved_as):
    models = read(
        tmp_path,
        *(SAVED_AS[saved_as]((EXAMPLES / f"{name}.csv").read_text()) for name in names.split()),
    )
    U, F = HERB_U, HERB_F
    if names == "life_table":
        U, F = (
            np.diag([0.5, 0.8, 0.8, 0.7, 0.5], -1).tolist(),
            [[0, 0.3, 0.9, 1.1, 0.9, 0.4]] + [[0] * 6] * 5,
        )
    assert (models[0].U.tolist(), models[0].F.tolist()) == (U, F) and not models.rejected


@pytest.mark.parametrize(
    ("text", "stages"),
    [
        ("0.2,0\n0.4,0.8", None),
        ("0.2 0\n  0.4   0.8", None),
        ("young,old\n0.2,0\n0.4,0.8", ("young", "old")),
        ("young,0.2,0\nold,0.4,0.8", ("young", "old")),
        ('"","V1","V2"\n"1",0.2,0\n"2",0.4,0.8', ("1", "2")),
        ('"young" "old"\n"young" 0.2 0\n"old" 0.4 0.8', ("young", "old")),
        (",0,1\n0,0.2,0\n1,0.4,0.8", ("0", "1")),
        ("0,1\n0.2,0\n0.4,0.8", ("0", "1")),
        ("age,1,2+\n1,0.2,0\n2+,0.4,0.8", ("1", "2+")),
        ("U,J,A\nJ,0.2,0\nA,0.4,0.8", ("J", "A")),
        (",A,F\nA,0.2,0\nF,0.4,0.8", ("A", "F")),
        (",a,b,Total\na,0.2,0,0.2\nb,0.4,0.8,1.2\nTotal,0.6,0.8,1.4", ("a", "b")),
    ],
)
def test_stage_names_on_any_side(tmp_path, text, stages):
    (model,) = read(tmp_path, text, F2)
    assert (model.U.tolist(), model.stages) == ([[0.2, 0], [0.4, 0.8]], stages)


def test_a_workbook_with_a_sheet_for_each(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Read me: 2 sheets"])
    for name, rows in (("Mat F", [[0, 1.234], [0, 0]]), ("u", [["0,2", 0], [0.4, 0.8]])):
        page = book.create_sheet(name)
        for row in [
            ["A title"],
            [],
            [None, "young", "old"],
            ["young", *rows[0]],
            ["old", *rows[1]],
        ]:
            page.append(row)
    book.save(tmp_path / "model.XLSX")
    (model,) = ll.read(tmp_path / "model.XLSX")
    assert (model.U.tolist(), model.F[0, 1], model.stages) == (
        [[0.2, 0], [0.4, 0.8]],
        1.234,
        ("young", "old"),
    )
    book["u"]["B5"] = "=B4*2"
    book.save(tmp_path / "model.XLSX")
    with pytest.raises(ValueError, match="sheet u, row 5, column 2: a value is missing"):
        ll.read(tmp_path / "model.XLSX")


def test_rcompadres_own_strings_have_no_semicolons(tmp_path):
    header = (
        "MatrixID,SpeciesAccepted,Kingdom,ProjectionInterval,MatrixClassAuthor,matA,matU,matF,matC"
    )
    row = "7,Poa_annua,Plantae,5,[Seed||Adult 1],[NA],[0.2 0 0.4 0.8],[0 2 0 0],[0 0 0 1e-04]"
    model = read(tmp_path, f"{header}\n{row}").by_id(7)
    assert (model.U.tolist(), model.stages, model.interval) == (
        [[0.2, 0], [0.4, 0.8]],
        ("Seed", "Adult 1"),
        5,
    )
    assert model.metadata["group"] == "plants" and "clonal" in model.note


def test_life_tables_by_survivorship_and_in_other_steps(tmp_path):
    (model,) = read(tmp_path, "Age (years),lx,mx\n0,1000,0\n5,500,1\n10,100,2\n15,0,0")
    assert approx(np.diag([0.5, 0.2], -1)) == model.U and model.interval == 5
    assert ll.partition(model).mean == approx(0.5 * 1 + 0.1 * 2)
    (model,) = read(tmp_path, "age,qx,fecundity\n0,0.5,0\n1+,0.2,1")
    assert model.U.tolist() == [[0, 0], [0.5, 0.8]] and "from then on" in model.note


@pytest.mark.parametrize(
    ("texts", "message"),
    [
        (["0.2,0.4\n0,0.8", F2], "u.csv, row 2, column 2: survival above 1.* transposed"),
        (["0,0.4\n0,0.5", F2], "u.csv, row 1, column 2: no newborn .* U looks transposed"),
        (["0,0.4\n0,0.5", "0,0\n2,0"], "U and F look transposed"),
        (["0,0\n0.4,0.5", "0,0\n2,0"], "f.csv, row 2, column 1: .* F looks transposed"),
        (["20,0\n40,80", F2], "row 2, column 1: .* percentages"),
        (["20%,0\n40%,80%", F2], 'row 1, column 1: "20%" is a percentage'),
        (["0.3,0\n0.8,0.6", F2], "row 2, column 1: survival above 1: .* stage 1 sums to 1.1$"),
        (["0.2,2\n0.4,0.8", F2], "whole matrix A"),
        (["0.5", F2], "unequal sizes: .* 1 x 1, but F .* 2 x 2"),
        (["0.2,0\n0.4,0.8x", F2], 'row 2, column 2: "0.8x" is text'),
        (["0.2,0\nO.4,0.8", F2], 'row 2, column 1: "O.4" is text'),
        (["0.2,0\n0.4,0.8", "0,NA\n0,0"], "f.csv, row 1, column 2: a value is missing"),
        (["0.2,\n0.4,0.8", F2], "row 1, column 2: a value is missing"),
        (["0.2,0\n-0.4,0.8", F2], "row 2, column 1: U is negative: -0.4"),
        (["0.2;0\n0.4;0.8", "0;1,500\n0;0"], '"1,500" is ambiguous'),
        (["0.2,2\n0.4,0.8"], "without its split"),
        (["id,matA\n1,[0 2; 0.4 0.8]"], "split into"),
        (["matrix,from,to,value\nA,1,2,0.4"], "split into"),
        (["matrix,from,to,value\nU,1,2,0.4\nU,1,2,0.5"], "row 3, column 4: .* also given in row 2"),
        (
            ["matrix,from,to,value\nU,1,2,0.4\nF,2,1,0.5\nF,2,2,1,5"],
            "row 4, column 5: .* beyond the last",
        ),
        (["age,lx,mx\n0,1,0\n1,0.5,1\n2,0.6,1"], "row 4, column 2: survivorship is 0.6"),
        (["age,survival,mx\n0,1,0\n1,0.5,1\n2,0.3,1\n3,0.1,1"], "like survivorship"),
        (["age,px,mx\n0,50,0\n1,20,1"], r"row 2, column 2: .*\n.* percentages"),
        (["age,px,mx\n0,0.5,0\n1,0.5,1\n5,0,1"], "equal steps"),
        ([b"\x89PNG\r\n\x1a\n" + bytes(range(256)) * 9], "not a text table"),
        ([b"PK\x03\x04 broken"], "not a readable .xlsx"),
        (["", F2], "empty"),
        (["0\n" * 20_000, F2], "20,000 rows are too many"),
        (["0\n" * 2_100_000], "too large"),
        (["[" * 10**6], "no model was found"),
        (["0," * 3000 + "0\n0", F2], "over the limit of 2000 stages"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_wrong_is_named_with_its_cell(tmp_path, texts, message):
    with pytest.raises(ValueError, match=message):
        read(tmp_path, *texts)


def test_the_user_settles_orientation_and_encoding(tmp_path):
    matrices = "0,0.4\n0,0.5", "0,0\n2,0"
    assert read(tmp_path, *matrices, transposed=True)[0].U.tolist() == [[0, 0], [0.4, 0.5]]
    assert read(tmp_path, *matrices, transposed=False)[0].U[0, 1] == 0.4
    russian = "юн,стар\n0.2,0\n0.4,0.8".encode("cp1251")
    assert read(tmp_path, russian, F2, encoding="cp1251")[0].stages == ("юн", "стар")


def test_one_bad_model_is_rejected_alone_and_a_misspelt_stage_is_noted(tmp_path):
    text = (EXAMPLES / "long.csv").read_text().replace("0.82", "high").replace("F,adult", "F,adlut")
    models = read(tmp_path, text)
    assert 'row 10, column 7: "high"' in dict(models.rejected)["herb"]
    assert '"adlut": is it misspelt' in models.by_id("bird").note


def test_a_huge_file_is_refused_unread(tmp_path):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(items.MAX_BYTES + 1)
    with pytest.raises(ValueError, match="too large"):
        ll.read(tmp_path / "huge.csv")


@settings(max_examples=500)
@given(
    strategies.sampled_from(["stacked", "long", "bracketed", "life_table"]),
    strategies.lists(
        strategies.tuples(
            strategies.integers(0, 400),
            strategies.integers(0, 30),
            strategies.text(',;\n"[] 019.e-UF²', max_size=4),
        ),
        max_size=4,
    ),
)
def test_mangled_examples_are_read_or_refused(tmp_path_factory, name, edits):
    text = (EXAMPLES / f"{name}.csv").read_text()
    for position, length, insert in edits:
        text = text[: position % len(text)] + insert + text[position % len(text) + length :] + "\n"
    try:
        models = read(tmp_path_factory.getbasetemp(), text)
    except ll.InputError as error:
        assert "u.csv" in str(error)
    else:
        assert len(models) + len(models.rejected) > 0
