"""Saved workbooks and scripts depend on these names, orders and defaults. Only add to them, at the end."""

import pytest

import xlasian
from xlasian.calling.catalog import DEFINITIONS

TERMS = "call_put=call q=0.0 fixings=None start=0.0 past=None"
KINDS = "style=European strike_type=fixed average=arithmetic"
TREE = "call_put=call q=0.0 start=0.0 past=None strike_type=fixed average=arithmetic"
APO = (
    "value_date first_date last_date forward K r sigma call_put=call past=None holidays=None pay_date=None "
    "roll=futures correlation=1.0 model=lognormal strip=False method=exact"
)
RELEASED = {
    "apo": APO,
    "quote": f"quote {APO}",
    "fixings": APO,
    "deal": "market period legs value_date forward sigma r past=None quote=None show=price lots=None swap=None q=None "
    "correlation=1.0 model=lognormal method=exact",
    "market": "market=None period=None",
    "book": "trades curves=None past=None vols=None value_date=None r=None columns=None show=trades",
    "price": f"S K r sigma T {TERMS} {KINDS} method=exact",
    "mc": f"S K r sigma T {TERMS} strike_type=fixed average=arithmetic paths=65536 seed=1",
    "greeks": f"S K r sigma T {TERMS} {KINDS} method=exact",
    "iv": f"price S K r T {TERMS} {KINDS} method=exact",
    "compare": f"S K r sigma T {TERMS} {KINDS}",
    "tree": f"S K r sigma T N points=None style=European method=None {TREE}",
    "tw": f"S K r sigma T {TERMS}",
    "geo": f"S K r sigma T {TERMS} strike_type=fixed",
    "converge": f"S K r sigma T steps points=None style=European methods=None {TREE}",
    "exercise": f"S K r sigma T N points=None method=None {TREE}",
    "reset": "S K r sigma T N resets points=None style=European method=scaled call_put=call q=0.0 window=None",
    "rate": "curve K a sigma T N=None style=European call_put=call notional=100.0 show=price",
}


@pytest.mark.parametrize("definition", DEFINITIONS.values(), ids=DEFINITIONS)
def test_released_arguments_keep_their_place_and_default(definition):
    name = definition.plan.__name__
    today = [f"{each.name}={each.default}" if each.optional else each.name for each in definition.parameters]
    assert today[: len(RELEASED[name].split())] == RELEASED[name].split()
    assert name in xlasian.__all__


def test_no_released_function_is_gone():
    assert set(DEFINITIONS) == {f"ASIAN_{name.upper()}" for name in RELEASED}
