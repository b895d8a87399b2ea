"""What a budget buys: each building's possible works, and the best choice among them."""

from codes.budget.works import RATES, WORKS, Work, works_of

__all__ = ["RATES", "WORKS", "Work", "works_of"]
