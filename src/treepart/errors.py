"""The exceptions that treepart raises."""


class InputError(ValueError):
    """A tree, file or request is malformed. The message names the cause and the place."""


class VerificationError(Exception):
    """A result does not hold for the tree that it was checked against."""
