from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("api", "0001_initial")]

    operations = [
        migrations.AddField(model_name="token", name="expires_at", field=models.DateTimeField(null=True)),
    ]
