"""The one kind of error that is the input's fault, and is shown without a traceback."""

from lifeluck.base.notices import Notice, as_notice


class InputError(ValueError):
    """A model, file or setting cannot be used. The message says where and why.

    It is a `ValueError`. The command prints its message in place of a traceback.
    `.notice` holds the same as data: a `.code` and its `.fields`.

    Examples
    --------
    >>> import lifeluck as ll
    >>> try:
    ...     ll.Model([[1.1]], [[0]], stages=["adult"])
    ... except ll.InputError as error:
    ...     print(error)
    survival above 1: the column of U for stage 1 (adult) sums to 1.1
    """

    def __init__(self, message: str | Notice = "", *more: object) -> None:
        super().__init__(str(message), *more)
        self.notice = as_notice(message)

    def at(self, place: object) -> "InputError":
        """Return the same error, opened by the file, model or stage that it is about."""
        return InputError(self.notice.at(place))
