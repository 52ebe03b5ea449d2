import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("accounts", "0003_restated_revocations"),
        ("journal", "0005_news"),
    ]

    operations = [
        migrations.CreateModel(
            name="LinkCode",
            fields=[
                (
                    "pk",
                    models.CompositePrimaryKey(
                        "railway",
                        "number",
                        blank=True,
                        editable=False,
                        primary_key=True,
                        serialize=False,
                    ),
                ),
                ("number", models.BigIntegerField()),
                ("digest", models.CharField(max_length=64, unique=True)),
                ("key", models.CharField(default="", max_length=60)),
                ("opened", models.DateTimeField(null=True)),
                (
                    "railway",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="accounts.railway",
                    ),
                ),
            ],
        ),
    ]
