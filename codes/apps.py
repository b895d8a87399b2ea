"""Makes the package a Django app, for its management commands alone."""

from django.apps import AppConfig


class CodesConfig(AppConfig):
    name = "codes"
