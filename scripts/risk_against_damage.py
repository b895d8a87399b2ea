"""Renew the validation page's shares of damage: `python -m scripts.risk_against_damage SURVEYS_FOLDER`."""

import argparse
import csv
from pathlib import Path

from codes.validation.shares import Shares, masonry_shares, measured_shares
from screening.analysis.validation.published import SHARES, publish
from screening.analysis.validation.reading import read_sample


def shares_in(folder: Path) -> Shares:
    with (folder / "laquila_2009_damage.csv").open(encoding="utf-8-sig", newline="") as file:
        masonry = masonry_shares(list(csv.DictReader(file)))
    return {
        "turkiye": measured_shares(read_sample(folder / "turkiye_2023.csv").observations),
        "laquila": masonry,
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="holds turkiye_2023.csv and laquila_2009_damage.csv")
    publish(SHARES, shares_in(parser.parse_args().folder))


if __name__ == "__main__":
    main()
