"""The one kind of error that is the input's fault, and is shown without a traceback."""


class InputError(ValueError):
    """A model, file or setting cannot be used. The message says where and why."""
