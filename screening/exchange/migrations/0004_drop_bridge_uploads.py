from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [("exchange", "0003_bridge_uploads_as_imports")]

    operations = [migrations.DeleteModel("BridgeUpload")]
