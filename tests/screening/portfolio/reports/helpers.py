import re
from datetime import date
from html import unescape

from django.utils.html import strip_tags

from screening.buildings.curation.overruling import overrule
from screening.buildings.models import FollowUp, Stage
from screening.buildings.surveys import review


def unspaced(text):
    return re.sub(r"\s", "", text)


def text_of(*pages):
    return unspaced("".join(page.extract_text() for page in pages))


def words(html):
    return unspaced(unescape(strip_tags(html)))


def approve(building, officer):
    building.refresh_from_db()
    review.approve(building.survey, officer)
    building.refresh_from_db()


def overrule_as_low(building, engineer, reason):
    building.refresh_from_db()
    overrule(building, engineer, "low", reason)
    building.refresh_from_db()


def follow_up(building):
    FollowUp.objects.create(
        organisation=building.organisation,
        building=building,
        stage=Stage.BUDGET,
        owner="ผู้อำนวยการ",
        date=date(2025, 6, 30),
    )
