import pytest

import lifeluck as ll
from lifeluck.cli import main


@pytest.fixture
def run(capsys):
    """Runs the command. Returns what it printed, or its error if it is expected to fail."""

    def command(*arguments, status=0):
        assert main(list(map(str, arguments))) == status
        return capsys.readouterr()[status]

    return command


@pytest.fixture
def saved(tmp_path):
    """Saves pairs of a model and its metadata, and returns the file."""

    def save(*described):
        models = [model.replace(metadata=about) for model, about in described]
        ll.save(models, tmp_path / "models.zip")
        return tmp_path / "models.zip"

    return save
