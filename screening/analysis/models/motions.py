"""A suite never changes once stored, so its digest stands for its records in any result that used it."""

import hashlib
import struct
import uuid
import zlib
from collections.abc import Sequence
from typing import Any, NoReturn, Self

import numpy as np
from django.db import models, transaction
from django.urls import reverse

from codes.dynamics.records import Record
from screening.accounts.access import OwnedQuerySet
from screening.accounts.models import Organisation, User

SAMPLE = "<f8"
MAY_CHANGE = {"retired_at"}


def _samples(record: Record) -> bytes:
    return np.asarray(record.acceleration_g, SAMPLE).tobytes()


def fingerprint(record: Record) -> bytes:
    """Of the motion alone, whatever its name."""
    return hashlib.sha256(struct.pack("<d", record.dt_s) + _samples(record)).digest()


def digest_of(records: Sequence[Record]) -> str:
    return hashlib.sha256(b"".join(map(fingerprint, records))).hexdigest()


class MotionSuiteQuerySet(OwnedQuerySet["MotionSuite"]):
    def in_use(self) -> Self:
        """Those to offer for a new run."""
        return self.filter(retired_at=None)


class MotionSuite(models.Model):
    uid = models.UUIDField(default=uuid.uuid4, unique=True, editable=False)
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    name = models.CharField(max_length=100)
    digest = models.CharField(max_length=64)
    uploaded_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    uploaded_at = models.DateTimeField(auto_now_add=True)
    retired_at = models.DateTimeField(null=True, blank=True)

    objects = MotionSuiteQuerySet.as_manager()

    class Meta:
        ordering = ["-id"]
        constraints = [models.UniqueConstraint(fields=["organisation", "digest"], name="one_suite_a_content")]

    def __str__(self) -> str:
        return self.name

    def save(self, **options: Any) -> None:
        if not self._state.adding and set(options.get("update_fields") or ()) != MAY_CHANGE:
            raise TypeError("A stored suite can only be retired or brought back.")
        super().save(**options)

    def get_absolute_url(self) -> str:
        return reverse("motions:detail", args=[self.uid])

    def delete(self, *args: Any, **options: Any) -> NoReturn:
        raise TypeError("Results refer to a suite: retire it instead.")

    @classmethod
    def store(cls, user: User, name: str, records: Sequence[Record]) -> tuple["MotionSuite", bool]:
        """The suite, and whether it is new: the same records are stored once."""
        with transaction.atomic():
            suite, is_new = cls.objects.get_or_create(
                organisation_id=user.organisation_id,
                digest=digest_of(records),
                defaults={"name": name, "uploaded_by": user},
            )
            if is_new:
                GroundMotion.objects.bulk_create(
                    (
                        GroundMotion(
                            suite=suite, name=each.name, dt_s=each.dt_s, packed=zlib.compress(_samples(each))
                        )
                        for each in records
                    ),
                    batch_size=10,
                )
        return suite, is_new

    def records(self) -> list[Record]:
        return [
            Record(each.name, each.dt_s, np.frombuffer(zlib.decompress(each.packed), SAMPLE).copy())
            for each in self.motions.order_by("id")
        ]


class GroundMotion(models.Model):
    """One record of a suite."""

    suite = models.ForeignKey(MotionSuite, models.PROTECT, related_name="motions")
    name = models.CharField(max_length=200)
    dt_s = models.FloatField()
    # Accelerations in g.
    packed = models.BinaryField()

    def __str__(self) -> str:
        return self.name

    def save(self, **options: Any) -> None:
        raise TypeError("Records are stored with their suite and never change.")
