import io

import pytest
from django.urls import reverse
from pypdf import PdfReader

from screening.buildings.models import IssuedReport
from tests.screening.analysis.tools.forms import values_of
from tests.screening.bridges.made import STRONG, WEAK, assess_all, make_bridge


@pytest.fixture
def client(client_of, engineer):
    return client_of(engineer)


def printed(client, name, subject):
    reply = client.get(reverse(f"bridges:{name}", args=[subject.uid]) + "?language=en")
    return " ".join(
        " ".join(page.extract_text() for page in PdfReader(io.BytesIO(reply.content)).pages).split()
    )


def test_a_sound_piers_pdf_leads_with_its_bridges_failure(client, organisation, engineer):
    bridge = make_bridge(organisation, (WEAK, STRONG))
    assess_all(engineer)
    text = printed(client, "pier_pdf", bridge.piers.get(name="P2"))
    assert text.index("Falls short") < text.index("Piers that fall short: P1.") < text.index("Adequate")


def test_a_bridges_pdf_follows_its_verdict(client, organisation, engineer):
    bridge = make_bridge(organisation, (WEAK, STRONG))
    text = printed(client, "bridge_pdf", bridge)
    assert "no current result: 2 of 2" in text and "Adequate" not in text
    assess_all(engineer)
    text = printed(client, "bridge_pdf", bridge)
    assert "Piers that fall short: P1." in text and "Adequate" in text
    printed(client, "bridge_pdf", bridge)
    assert IssuedReport.objects.filter(kind="bridge", language="en").count() == 2


def test_a_new_pier_is_offered_a_free_name(client, organisation):
    bridge = make_bridge(organisation, (STRONG,))
    assert values_of(client.get(reverse("bridges:add_pier", args=[bridge.uid])))["pier-name"] == "P3"
