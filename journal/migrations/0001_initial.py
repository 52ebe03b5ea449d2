import django.contrib.postgres.fields
import django.db.models.deletion
import pgtrigger.compiler
import pgtrigger.migrations
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("accounts", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Inspection",
            fields=[
                (
                    "railway",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        primary_key=True,
                        related_name="+",
                        serialize=False,
                        to="accounts.railway",
                    ),
                ),
                ("progress", models.BinaryField(default=b"")),
                ("finished", models.DateTimeField(null=True)),
                ("entries", models.BigIntegerField(default=0)),
                ("failure", models.TextField(default="")),
                ("failed_entry", models.BigIntegerField(null=True)),
            ],
        ),
        migrations.CreateModel(
            name="BookLine",
            fields=[
                (
                    "pk",
                    models.CompositePrimaryKey(
                        "railway",
                        "place",
                        "number",
                        blank=True,
                        editable=False,
                        primary_key=True,
                        serialize=False,
                    ),
                ),
                ("place", models.TextField()),
                ("number", models.BigIntegerField()),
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
        migrations.CreateModel(
            name="Outbox",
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
                ("time", models.DateTimeField()),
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
        migrations.CreateModel(
            name="RefusedCommand",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("time", models.DateTimeField()),
                ("after", models.BigIntegerField()),
                ("initials", models.TextField()),
                ("command", models.JSONField()),
                ("phrase", models.TextField()),
                ("findings", models.JSONField()),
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
        migrations.CreateModel(
            name="Snapshot",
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
                ("entry_hash", models.BinaryField()),
                ("data", models.BinaryField()),
                ("seal", models.BinaryField()),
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
        migrations.CreateModel(
            name="StoredCheckpoint",
            fields=[
                (
                    "pk",
                    models.CompositePrimaryKey(
                        "railway",
                        "size",
                        blank=True,
                        editable=False,
                        primary_key=True,
                        serialize=False,
                    ),
                ),
                ("size", models.BigIntegerField()),
                ("time", models.DateTimeField()),
                ("note", models.TextField()),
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
        migrations.CreateModel(
            name="TreeNode",
            fields=[
                (
                    "pk",
                    models.CompositePrimaryKey(
                        "railway",
                        "level",
                        "index",
                        blank=True,
                        editable=False,
                        primary_key=True,
                        serialize=False,
                    ),
                ),
                ("level", models.SmallIntegerField()),
                ("index", models.BigIntegerField()),
                ("hash", models.BinaryField()),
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
        migrations.CreateModel(
            name="Webhook",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("url", models.CharField(max_length=500)),
                (
                    "kind",
                    models.CharField(
                        choices=[("checkpoints", "Kontrollpunkter"), ("entries", "Anteckningar")],
                        max_length=20,
                    ),
                ),
                ("secret", models.CharField(max_length=60)),
                ("sent", models.BigIntegerField(default=0)),
                ("next_try", models.DateTimeField()),
                ("failures", models.IntegerField(default=0)),
                ("error", models.TextField(default="")),
                (
                    "railway",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="webhooks",
                        to="accounts.railway",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Entry",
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
                ("data", models.BinaryField()),
                ("signature", models.BinaryField()),
                ("hash", models.BinaryField()),
                ("time", models.DateTimeField()),
                ("type", models.TextField()),
                ("command_id", models.UUIDField(null=True)),
                ("key", models.TextField()),
                ("initials", models.TextField()),
                (
                    "places",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.TextField(), size=None
                    ),
                ),
                ("section", models.TextField(null=True)),
                ("train", models.TextField(null=True)),
                ("cause", models.TextField(null=True)),
                ("order", models.TextField(null=True)),
                ("refers", models.BigIntegerField(null=True)),
                ("is_deviation", models.BooleanField()),
                ("is_late", models.BooleanField()),
                ("words", models.TextField()),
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
            options={
                "indexes": [
                    models.Index(fields=["railway", "time"], name="entry_time"),
                    models.Index(fields=["railway", "type", "number"], name="entry_type"),
                    models.Index(
                        condition=models.Q(("train__isnull", False)),
                        fields=["railway", "train", "number"],
                        name="entry_train",
                    ),
                    models.Index(
                        condition=models.Q(("cause__isnull", False)),
                        fields=["railway", "cause", "number"],
                        name="entry_cause",
                    ),
                    models.Index(
                        condition=models.Q(("order__isnull", False)),
                        fields=["railway", "order", "number"],
                        name="entry_order",
                    ),
                    models.Index(
                        condition=models.Q(("refers__isnull", False)),
                        fields=["railway", "refers", "number"],
                        name="entry_refers",
                    ),
                    models.Index(
                        condition=models.Q(
                            ("is_deviation", True), ("is_late", True), _connector="OR"
                        ),
                        fields=["railway", "number"],
                        name="entry_flagged",
                    ),
                ],
                "constraints": [
                    models.UniqueConstraint(
                        condition=models.Q(("command_id__isnull", False)),
                        fields=("railway", "command_id"),
                        name="one_entry_per_id",
                    )
                ],
            },
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="entry",
            trigger=pgtrigger.compiler.Trigger(
                name="entry_append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'The journal is append-only: % on entry is refused', TG_OP;",
                    hash="40bd886249433dfef07fa306c14e2b0d67fc593e",
                    level="STATEMENT",
                    operation="UPDATE OR DELETE OR TRUNCATE",
                    pgid="pgtrigger_entry_append_only_04705",
                    table="journal_entry",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="refusedcommand",
            index=models.Index(fields=["railway", "id"], name="refusal_railway"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="refusedcommand",
            trigger=pgtrigger.compiler.Trigger(
                name="refusal_append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'The journal is append-only: % on refusal is refused', TG_OP;",
                    hash="b21e82af0c6e33d6f65597c1c7d688029c790601",
                    level="STATEMENT",
                    operation="UPDATE OR DELETE OR TRUNCATE",
                    pgid="pgtrigger_refusal_append_only_3236d",
                    table="journal_refusedcommand",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="storedcheckpoint",
            trigger=pgtrigger.compiler.Trigger(
                name="checkpoint_append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'The journal is append-only: % on checkpoint is refused', TG_OP;",
                    hash="b206ff8288848f9a5841885e885548b5e4c97601",
                    level="STATEMENT",
                    operation="UPDATE OR DELETE OR TRUNCATE",
                    pgid="pgtrigger_checkpoint_append_only_3697d",
                    table="journal_storedcheckpoint",
                    when="BEFORE",
                ),
            ),
        ),
    ]
