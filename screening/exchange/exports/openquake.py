"""An archive that the OpenQuake engine runs as it is: exposure, fragility, shaking and job.ini."""

import hashlib
import io
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from typing import IO, Any
from zipfile import ZIP_DEFLATED, ZipFile

from codes.facts.damage import UNSAFE
from codes.risk import BETA, figures_of, site_acceleration
from codes.thailand.hazard import Site, site_for
from codes.wording import Message, Phrase, phrase
from screening.analysis.fragility import exporting
from screening.analysis.fragility.current import fresh_curves
from screening.analysis.fragility.exporting import PERIODS_S, Function
from screening.buildings.models import Building
from screening.exchange.exports import exposure
from screening.exchange.exports.selection import BATCH, Entry, Selection
from screening.exchange.exports.taxonomy import gem_taxonomy
from screening.files.spreadsheets import write_rows

EXPOSURE = f"""<?xml version="1.0" encoding="UTF-8"?>
<nrml xmlns="http://openquake.org/xmlns/nrml/0.5">
  <exposureModel id="quakescreen" category="buildings" taxonomySource="quakescreen">
    <description>Screened buildings, without costs</description>
    <conversions><costTypes/></conversions>
    <tagNames>{" ".join(exposure.TAGS)} curves_from</tagNames>
    <assets>exposure.csv</assets>
  </exposureModel>
</nrml>
"""
JOB = """[general]
description = Damage to each building under its own site's design earthquake
calculation_mode = scenario_damage

[hazard]
# For one earthquake, replace these two with a rupture, a ground motion model and the sites' conditions.
sites_csv = sites.csv
gmfs_csv = gmfs.csv

[risk]
exposure_file = exposure.xml
structural_fragility_file = fragility.xml
"""
DESCRIPTION = "Curves by quakescreen. The curves_from tag of each asset gives their origin."
# OpenQuake takes positions that agree to this many decimals for one site.
SITE_DECIMALS = 5

NO_SITE = phrase("exports.no_site", "no Thai district and no stated hazard")
DAMAGED = phrase("exports.damaged", "already severely damaged, which the curves do not describe")
ABOUT = phrase(
    "exports.about_openquake",
    "Unzip, then run: oq engine --run job.ini\n"
    "The job gives each building's damage under its own site's design earthquake (gmfs.csv). "
    "That is not one earthquake.\n"
    "In exposure.csv, taxonomy names the building's function in fragility.xml, and curves_from its origin.\n"
    "The periods, the rescaling of the medians and the mapping to GEM's codes (version 3.3) in gem_taxonomy "
    "are our own decisions.\n"
    "There are no costs and no day or night occupants. For losses, add your own.\n"
    "most_occupants is the most people that a building can hold. A source of desk was not checked on site.\n"
    "left-out.csv lists the buildings that are not in the model, and why.\n",
)


class _Model:
    """What the other files need, gathered as the assets are written."""

    def __init__(self) -> None:
        self.functions: dict[Function, str] = {}
        self.shaking: dict[tuple[float, float], tuple[float, ...]] = {}
        self.left_out: list[tuple[str, str, Phrase]] = []
        self._spectra: dict[tuple[float, ...], tuple[float, ...]] = {}  # one copy of each, to save memory

    def assets(self, selection: Selection) -> Iterator[list[Any]]:
        for entry, simulated in _with_simulations(selection):
            facts, site = entry.facts, site_for(entry.facts)
            why = exposure.why_left_out(entry) or (DAMAGED if entry.damage in UNSAFE else None)
            if why or site is None:
                self.left_out.append((facts["reference"], facts.get("name", ""), why or NO_SITE))
                continue
            function, origin = _function(entry, site, simulated)
            # Named by its figures, so that buildings with equal curves share it, in any export.
            name = "f" + hashlib.sha256(repr(function).encode()).hexdigest()[:16]
            self.functions[function] = name
            self._add_site(facts["longitude"], facts["latitude"], site)
            yield [*exposure.asset_row(entry, entry.uid, name), origin, gem_taxonomy(facts)]

    def _add_site(self, longitude: float, latitude: float, site: Site) -> None:
        """Buildings at one position share the strongest of their spectra."""
        position = round(longitude, SITE_DECIMALS), round(latitude, SITE_DECIMALS)
        own = tuple(site_acceleration(site, period) for period in PERIODS_S)
        spectrum = tuple(map(max, own, self.shaking.get(position, own)))
        self.shaking[position] = self._spectra.setdefault(spectrum, spectrum)


def write_openquake(out: IO[bytes], selection: Selection) -> list[Message]:
    model, language = _Model(), selection.language
    with ZipFile(out, "w", ZIP_DEFLATED) as archive:
        archive.writestr("README.txt", ABOUT.text(language))
        archive.writestr("job.ini", JOB)
        archive.writestr("exposure.xml", EXPOSURE)
        with archive.open("exposure.csv", "w") as file:
            write_rows(file, (*exposure.HEADERS, "curves_from", "gem_taxonomy"), model.assets(selection))
        with archive.open("fragility.xml", "w") as file:
            file.write(exporting.HEAD.format(DESCRIPTION).encode())
            file.writelines(exporting.function_xml(name, each) for each, name in model.functions.items())
            file.write(exporting.FOOT.encode())
        _write_shaking(archive, model)
        with archive.open("left-out.csv", "w") as file:
            rows = ((reference, name, why.text(language)) for reference, name, why in model.left_out)
            write_rows(file, ("reference", "name", "why"), rows)
    counts = Counter(why for _, _, why in model.left_out)
    return [exposure.LEFT_OUT(why=why(), count=count) for why, count in counts.items()]


def _write_shaking(archive: ZipFile, model: _Model) -> None:
    used = sorted({PERIODS_S.index(function.period_s) for function in model.functions})
    with io.TextIOWrapper(archive.open("sites.csv", "w"), "ascii") as file:
        print("site_id,lon,lat", file=file)
        for number, position in enumerate(model.shaking):
            print(number, *position, sep=",", file=file)
    with io.TextIOWrapper(archive.open("gmfs.csv", "w"), "ascii") as file:
        print("site_id", "event_id", *(f"gmv_SA({PERIODS_S[at]})" for at in used), sep=",", file=file)
        for number, spectrum in enumerate(model.shaking.values()):
            print(number, 0, *(f"{spectrum[at]:.6g}" for at in used), sep=",", file=file)


def _with_simulations(selection: Selection) -> Iterator[tuple[Entry, dict[str, Any] | None]]:
    entries = selection.entries()
    while batch := list(islice(entries, BATCH)):
        runs = fresh_curves(Building.objects.filter(uid__in=[entry.uid for entry in batch]))
        outputs = {
            str(run.building.uid): run.simulation.output
            for run in runs.select_related("building", "simulation")
        }
        yield from ((entry, outputs.get(entry.uid)) for entry in batch)


def _function(entry: Entry, site: Site, simulated: dict[str, Any] | None) -> tuple[Function, str]:
    """Curves that an engineer adopted come first, then a simulation's, then the quick ones."""
    risk: Any = entry.screened["risk"] if entry.screened else {}
    if "curves" not in risk:  # not yet rescored, or not surveyed
        risk = figures_of(entry.facts)
    if (
        simulated
        and risk["curves_from"] != "given"
        and (own := exporting.simulated_function(site, simulated))
    ):
        return own, "simulation"
    return exporting.on_grid(site, risk["curves"], [BETA] * len(risk["curves"])), risk["curves_from"]
