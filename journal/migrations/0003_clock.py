import django.contrib.postgres.fields
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("journal", "0002_doubted")]

    operations = [
        migrations.AddField(
            model_name="inspection",
            name="odd",
            field=django.contrib.postgres.fields.ArrayField(
                base_field=models.BigIntegerField(), default=list, size=None
            ),
        ),
        migrations.AddField(
            model_name="inspection",
            name="unrecorded_restore",
            field=models.DateTimeField(null=True),
        ),
        migrations.CreateModel(
            name="ClockWatch",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("read", models.DateTimeField()),
                ("woke", models.DateTimeField(null=True)),
                ("jumped", models.DateTimeField(null=True)),
                ("seconds", models.FloatField(default=0)),
            ],
        ),
    ]
