"""A bridge upload becomes an import with the same uid, and its jobs name that import."""

from typing import Any

from django.db import migrations


def copy_uploads(apps: Any, schema_editor: Any) -> None:
    database = schema_editor.connection.alias
    imports = apps.get_model("exchange", "Import").objects.using(database)
    for upload in apps.get_model("exchange", "BridgeUpload").objects.using(database).order_by("pk"):
        made = imports.create(
            **{
                name: getattr(upload, name) for name in ("uid", "organisation_id", "name", "mapping", "notes")
            },
            **{fate: upload.summary.get(fate, 0) for fate in ("added", "updated", "unchanged", "refused")},
            kind="bridges",
            file=upload.file.name,
            rejected=upload.refused.name,
            state="done" if upload.summary else "draft",
            unchanged_noted=not upload.summary,
        )
        imports.filter(pk=made.pk).update(created_at=upload.created_at)
    for job in apps.get_model("core", "Job").objects.using(database).filter(kind="import_bridges"):
        uid, mapping = job.params["upload"], job.params["mapping"]
        job.params = {"import": uid}
        job.save(update_fields=["params"])
        if job.state in ("waiting", "running"):
            imports.filter(uid=uid, state="draft").update(
                job=job, state="running", mapping=mapping, user=job.user_id, user_name=job.user_name
            )


class Migration(migrations.Migration):
    dependencies = [("exchange", "0002_kinds_of_list")]

    operations = [migrations.RunPython(copy_uploads, migrations.RunPython.noop)]
