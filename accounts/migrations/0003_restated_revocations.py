from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("accounts", "0002_overdue_minutes")]

    operations = [
        migrations.AddField(
            model_name="signingkey", name="restatement", field=models.BinaryField(null=True)
        ),
        migrations.AddField(
            model_name="signingkey",
            name="restatement_signature",
            field=models.BinaryField(null=True),
        ),
    ]
