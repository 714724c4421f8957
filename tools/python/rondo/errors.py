"""The exceptions, which carry the command's messages."""

from .results import Result


class RondoError(Exception):
    """A fault in Rondo, and the base of the errors below."""


class InputError(RondoError, ValueError):
    """Bad input, a stated limit, or a file that cannot be written: the command's exit code 2."""


class Infeasible(RondoError):
    """The input is sound, but nothing keeps its rules: the command's exit code 3."""


class Interrupted(KeyboardInterrupt):
    """Ctrl-C, once the run has been saved. `result` is the best so far, if there is one."""

    def __init__(self, result: Result | None) -> None:
        super().__init__(*([f"saved in {result.run}"] if result and result.run else []))
        self.result = result
