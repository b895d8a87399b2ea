"""The base of rows that never change once stored."""

from typing import Any

from django.db import models


class Immutable(models.Model):
    class Meta:
        abstract = True

    def save(self, *args: Any, **kwargs: Any) -> None:
        if not self._state.adding:
            raise TypeError(f"A {self._meta.model_name} never changes: add a new one")
        super().save(*args, **kwargs)
