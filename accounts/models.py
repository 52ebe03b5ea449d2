from django.contrib.auth.models import AbstractUser
from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.utils.translation import gettext_lazy as _


class Role(models.TextChoices):
    DISPATCHER = "dispatcher", _("Tågklarerare")
    CONTROLLER = "controller", _("Tågledare")
    AUDITOR = "auditor", _("Granskare")
    ADMINISTRATOR = "administrator", _("Administratör")


class Person(AbstractUser):
    """A superuser may add railways. That gives no role on any railway of someone else's."""

    name = models.CharField(_("Namn"), max_length=120, blank=True)
    # Set while one-time codes are on, with the time step of the last code that was used.
    totp_salt = models.CharField(max_length=32, blank=True)
    totp_step = models.BigIntegerField(default=0)

    @property
    def is_stand_in(self) -> bool:
        """Usernames that people choose cannot hold a slash."""
        return "/" in self.username


class LoginAttempt(models.Model):
    username = models.TextField()
    address = models.TextField()
    time = models.DateTimeField()


class Railway(models.Model):
    slug = models.SlugField(max_length=40, unique=True)
    name = models.CharField(max_length=120)
    is_exercise = models.BooleanField(default=False)
    is_simulated = models.BooleanField(default=False)
    receipt_minutes = models.PositiveSmallIntegerField(default=5)
    acknowledge_minutes = models.PositiveSmallIntegerField(default=2)
    # How much longer than planned a train may be out before it raises an alert.
    overdue_minutes = models.PositiveSmallIntegerField(default=10, db_default=10)


class Membership(models.Model):
    """Kept with no roles after a person has left, so that nobody else gets their signature."""

    railway = models.ForeignKey(Railway, models.PROTECT, related_name="memberships")
    person = models.ForeignKey(Person, models.PROTECT, related_name="memberships")
    signature = models.CharField(max_length=20)
    roles = ArrayField(models.CharField(max_length=20, choices=Role), default=list, blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["railway", "person"], name="one_membership"),
            models.UniqueConstraint(fields=["railway", "signature"], name="one_signature"),
        ]

    @property
    def role_names(self) -> list[str]:
        return [str(role.label) for role in Role if role in self.roles]


class SigningKey(models.Model):
    """The public half of a login's or an API token's key. The token itself is not stored."""

    id = models.CharField(primary_key=True, max_length=60)
    person = models.ForeignKey(Person, models.PROTECT, related_name="keys")
    public = models.BinaryField()
    # A token works on this railway alone. A login's key has none.
    railway = models.ForeignKey(Railway, models.PROTECT, null=True, related_name="tokens")
    label = models.CharField(max_length=120, blank=True)
    created = models.DateTimeField()
    expires = models.DateTimeField(null=True)
    revoked = models.DateTimeField(null=True)
    certificate = models.BinaryField()
    certificate_signature = models.BinaryField()
    revocation = models.BinaryField(null=True)
    revocation_signature = models.BinaryField(null=True)
    # A revocation by the first release gives only a time. This one adds where each journal stood.
    restatement = models.BinaryField(null=True)
    restatement_signature = models.BinaryField(null=True)

    @property
    def statements(self) -> list[tuple[bytes, bytes]]:
        """Its certificate and any revocation, each with the installation's signature."""
        pairs = [
            (self.certificate, self.certificate_signature),
            (self.revocation, self.revocation_signature),
            (self.restatement, self.restatement_signature),
        ]
        return [(bytes(data), bytes(signature)) for data, signature in pairs if data and signature]
