from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("accounts", "0002_overdue_minutes"),
        ("journal", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="entry",
            name="is_doubted",
            field=models.BooleanField(db_default=False),
        ),
        migrations.AddIndex(
            model_name="entry",
            index=models.Index(
                condition=models.Q(("is_doubted", True)),
                fields=["railway", "number"],
                name="entry_doubted",
            ),
        ),
    ]
