"""The one kind of error that is the input's fault, and is shown without a traceback."""


class InputError(ValueError):
    """A model, file or setting cannot be used. The message says where and why.

    It is a `ValueError`. The command prints its message in place of a traceback.

    Examples
    --------
    >>> import lifeluck as ll
    >>> try:
    ...     ll.Model([[1.1]], [[0]], stages=["adult"])
    ... except ll.InputError as error:
    ...     print(error)
    survival above 1: the column of U for stage 1 (adult) sums to 1.1
    """
