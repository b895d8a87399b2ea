from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("bridges", "0003_left_out")]

    operations = [migrations.AddField("pier", "held", models.BooleanField(default=False))]
