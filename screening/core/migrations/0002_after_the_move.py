from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [("core", "0001_move_models")]
    operations = [
        migrations.RenameIndex("job", new_name="job_state_and_queue", old_name="jobs_job_state_092962_idx"),
    ]
