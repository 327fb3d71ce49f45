"""Positions priced in markets nearby, each after several moves. A kernel that can takes them all in one call."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from xlasian.core.kernels.basket import Claim
from xlasian.core.kernels.bumps import Bump
from xlasian.core.resolved import baskets_in, resolve
from xlasian.core.units import Array
from xlasian.pricers.plan import AtOnce
from xlasian.pricers.valuation import PlannedLeg


class Question(NamedTuple):
    position: PlannedLeg
    moves: Array  # of which the first is none


class Prices:
    """Setting up and reading the result are Python. `run` is compiled code, so it may be given to another thread."""

    def __init__(self, questions: Sequence[Question]) -> None:
        self.questions = questions
        self.by_kernel: dict[AtOnce | None, list[Question]] = defaultdict(list)
        for question in questions:
            self.by_kernel[question.position.plan.at_once].append(question)
        self.claims = {kernel: list(map(_claim, own)) for kernel, own in self.by_kernel.items() if kernel}

    def run(self) -> None:
        self.values = {kernel: kernel(claims) for kernel, claims in self.claims.items()}
        self.alone = list(map(_one_by_one, self.by_kernel[None]))

    def result(self) -> list[list[float]]:
        """For each question, the price of one unit after each move."""
        answers: dict[AtOnce | None, Iterator[list[float]]] = {None: iter(self.alone)}
        for kernel, values in self.values.items():
            answers[kernel] = _discounted(self.by_kernel[kernel], values)
        return [next(answers[question.position.plan.at_once]) for question in self.questions]


def _claim(question: Question) -> Claim:
    option = question.position.resolved
    baskets = baskets_in(question.position.market, option.vols, option.schedule, question.moves)
    return Claim(baskets, option.K - option.known, option.sign)


def _discounted(questions: list[Question], values: Array) -> Iterator[list[float]]:
    counts = [len(moves) for _, moves in questions]
    r = np.repeat([position.resolved.r for position, _ in questions], counts)
    T = np.repeat([position.resolved.T for position, _ in questions], counts)
    moved = Bump(*np.concatenate([moves for _, moves in questions]).T)
    prices = iter((np.exp(-(r + moved.rate) * (T - moved.years)) * values).tolist())
    return (list(islice(prices, count)) for count in counts)


def _one_by_one(question: Question) -> list[float]:
    position, moves = question
    market = position.market._replace(vols=position.resolved.vols)
    return [position.plan.price(resolve(position.option, market.bumped(Bump(*move)))) for move in moves.tolist()]
