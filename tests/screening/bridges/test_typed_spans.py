import pytest
from django.urls import reverse

from screening.bridges.models import Bridge
from tests.screening.bridges.made import typed


@pytest.mark.parametrize(
    ("text", "spans"), [("20,5", [20.5]), ("20, 5", [20, 5]), ("(2x10)+(3x20)", [10, 10, 20, 20, 20])]
)
def test_the_form_reads_spans_as_an_import_does(client_of, engineer, text, spans):
    client_of(engineer).post(reverse("bridges:add"), typed(span_lengths_m=text))
    assert Bridge.objects.get().span_lengths_m == spans
