"""What `doctor` checks, in order: the pricers, their cache, and then each host that is present."""

from collections.abc import Callable, Iterator, Sequence
from typing import Literal, NamedTuple

from xlasian.core.kernels import jit
from xlasian.errors import SetupError, SetupWarning
from xlasian.setup import example, hosts
from xlasian.setup.hosts import SetupChecks


class Finding(NamedTuple):
    """The result of one check, as `doctor` prints it."""

    outcome: Literal["ok", "warning", "FAILED"]
    text: str


def examine_all(compile_and_price: Callable[[str], Sequence[object]]) -> Iterator[Finding]:
    """The findings for the pricers, and then, unless those fail, for each host. `compile_and_price` compiles every
    pricer, and returns a list that holds the result of the formula that it is given."""

    def check_pricing() -> str:
        (price,) = compile_and_price(example.FORMULA)
        return example.check_price("Python", price, "In the clone, run: python -m pip install --force-reinstall .")

    for finding in _examine({"Pricing": check_pricing, "Cache": _check_cache}):
        yield finding
        if finding.outcome == "FAILED":
            return
    present = hosts.present()
    if not present:
        yield Finding("FAILED", hosts.NEITHER)
    for host in present:
        yield from _examine(host.checks)


def _check_cache() -> str:
    """Warns if compiled code will not be there for the next process."""
    if trouble := jit.cache_trouble():
        raise SetupWarning(trouble)
    return "every pricer is compiled"


def _examine(checks: SetupChecks) -> Iterator[Finding]:
    """A finding for each check, up to the first that fails, since the rest depend on it."""
    for name, check in checks.items():
        try:
            yield Finding("ok", f"{name}: {check()}")
        except SetupWarning as warning:
            yield Finding("warning", f"{name}: {warning}")
        except SetupError as error:
            yield Finding("FAILED", f"{name}: {error}")
            return
        except Exception as error:
            yield Finding("FAILED", f"{name}: {error} ({type(error).__name__}). Run: python -m xlasian install")
            return
