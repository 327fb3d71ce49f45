"""The commands that set the add-in up, check it and remove it: demo, install, uninstall and doctor."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import typer

from xlasian.cli import console
from xlasian.errors import SetupError

if TYPE_CHECKING:
    from xlasian.setup.hosts import Host

_DEMO_FORMULAS = {
    "True price": "=ASIAN_PRICE(50,50,10%,40%,1)",
    "Lattice, as in the textbook": '=ASIAN_TREE(50,50,10%,40%,1,60,100,"European","linear")',
    "Lattice, no interpolation error": "=ASIAN_TREE(50,50,10%,40%,1,60)",
    "Lattice, American": '=ASIAN_TREE(50,50,10%,40%,1,60,,"American")',
    "Turnbull-Wakeman": "=ASIAN_TW(50,50,10%,40%,1)",
    "Geometric average": "=ASIAN_GEO(50,50,10%,40%,1)",
}


def demo() -> None:
    """Price a few contracts, set the add-in up, and open a copy of the example workbook."""
    from xlasian.setup import example, hosts

    with console.reporting_failures():
        prices = _compile_and_price(*_DEMO_FORMULAS.values())
        console.show("A one-year call, spot and strike 50, rate 10%, volatility 40%:")
        for price, (label, formula) in zip(prices, _DEMO_FORMULAS.items(), strict=True):
            console.show(f"  {price:.5f}  {formula:<58}{label}")
        path = example.copy_to(Path.cwd())
        console.show(f"The example workbook is {path}")

        present_hosts = _install_in_present_hosts()
        if not present_hosts:
            console.show(f"It holds stored values. {hosts.NEITHER}")
            return
        host = present_hosts[0]
        was_opened = host.show(path)
        if was_opened:
            console.show(f"Opening it in {host.name}. {host.macro_advice}")
        else:
            console.show(f"It could not be shown here. Open it in {host.name} for live cells.")


def install() -> None:
    """Compile the pricers, and set the add-in up in Excel and LibreOffice Calc, whichever is here."""
    from xlasian.setup import hosts

    with console.reporting_failures():
        _compile_and_price()
        present_hosts = _install_in_present_hosts()
        if not present_hosts:
            raise SetupError(f"The commands and the Python functions are ready. {hosts.NEITHER}")


def uninstall() -> None:
    """Remove the add-in and its settings. Workbooks are left alone."""
    from xlasian.setup import hosts

    with console.reporting_failures():
        _run_in_each(hosts.possible(), lambda host: host.uninstall())
    console.show("To remove the package: python -m pip uninstall xlasian")


def doctor() -> None:
    """Check the install from end to end, and say how to fix what is wrong."""
    from xlasian.setup.doctor import examine_all

    outcomes = []
    for finding in examine_all(_compile_and_price):
        console.show(*f"{finding.outcome:<8}{finding.text}".splitlines())
        outcomes.append(finding.outcome)
    if "FAILED" in outcomes:
        raise typer.Exit(console.FAILED)


def _compile_and_price(*formulas: str) -> list[Any]:
    """Compiles every pricer, and gives what cells with these formulas would show."""
    from xlasian.setup import compiling

    console.tell("Compiling the pricers, so that no cell waits. The first time takes about a minute.")
    with console.progress_bar() as show_share:
        return compiling.compile_all(show_share, formulas)


def _install_in_present_hosts() -> "list[Host]":
    """Installs the add-in in the hosts that are on this machine, and gives them."""
    from xlasian.core.kernels import jit
    from xlasian.setup import hosts

    if trouble := jit.cache_trouble():
        console.tell(trouble)
    present_hosts = hosts.present()
    _run_in_each(present_hosts, lambda host: host.install())
    return present_hosts


def _run_in_each(hosts: "list[Host]", action: "Callable[[Host], str]") -> None:
    """Runs an action for each host, and prints what it says. Failures are raised together at the end, so that one
    host's does not keep the other from its turn."""
    failures: list[Exception] = []
    for host in hosts:
        try:
            console.show(*action(host).splitlines())
        except (SetupError, OSError) as failure:
            failures.append(failure)
    if failures:
        raise SetupError("\n".join(map(str, failures)))
