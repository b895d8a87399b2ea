from django.db import models


class Sent(models.Model):
    uid = models.UUIDField(unique=True)
    body = models.JSONField()

    def __str__(self) -> str:
        return str(self.uid)
