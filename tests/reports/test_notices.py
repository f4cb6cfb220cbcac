"""Notices are data until they are shown."""

import pickle

import pytest

from lifeluck.base.errors import InputError
from lifeluck.base.notices import COMMAND, InputWarning, Notice, Option, Wording, collect, warn


@pytest.mark.parametrize(
    ("option", "python", "command"),
    [
        (Option("max_age"), "max_age=", "--max-age"),
        (Option("complete", True), "complete=True", "--complete"),
        (Option("id", ["plot", "tag no"]), 'id=["plot", "tag no"]', "--id plot --id 'tag no'"),
        (Option("columns", {"px": "s"}, "--column"), 'columns={"px": "s"}', "--column px=s"),
        (Wording("use years()", "give --years"), "use years()", "give --years"),
    ],
)
def test_an_option_is_spelled_for_its_reader_and_a_label_is_left_alone(option, python, command):
    notice = Notice("code", "stage {stage}: {option}", stage="{age=2}", option=option)
    error = pickle.loads(pickle.dumps(InputError(notice).at("model {1}").at("a.csv")))
    assert str(error) == f"a.csv: model {{1}}: stage {{age=2}}: {python}"
    assert error.notice.sentence(COMMAND) == f"a.csv: model {{1}}: stage {{age=2}}: {command}"
    assert (error.notice.code, error.notice.fields["stage"]) == ("code", "{age=2}")


def test_a_warning_goes_once_to_whoever_collects_and_otherwise_to_python():
    notice = Notice("few", "only {count}", count=3)
    with collect() as notices:
        warn(notice)
        warn(notice)
    assert notices == [notice]
    with pytest.warns(InputWarning, match="only 3") as caught:
        warn(notice)
    assert caught[0].message.notice.fields == {"count": 3}
