import pytest
from django import forms
from django.test.html import parse_html

from screening.buildings.filters import QuickSelect

CHOICES = [("", "All"), (57, "เชียงราย"), ('a"b', "<b>Tom & Co</b>")]


@pytest.mark.parametrize("value", [None, "", "57", 'a"b', "not offered"])
def test_it_draws_what_django_draws(value):
    quick, plain = (
        widget({"class": "wide"}, CHOICES).render("place", value, {"id": "id_place", "required": True})
        for widget in (QuickSelect, forms.Select)
    )
    assert parse_html(quick) == parse_html(plain)
