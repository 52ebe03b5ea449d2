"""The links under the orders, which begin something new."""

from django.utils.translation import gettext as _

from dispatch.desk.steps import Desk, Row, Step
from rulebook.chapters.orders.wording import KIND_NAMES, OrderKind
from rulebook.profile import PROFILES
from rulebook.typed import literals


def beginnings(desk: Desk) -> list[Row]:
    is_controller = "controller" in desk.member.roles
    if not (is_controller or desk.places):
        return []
    today = desk.state.layout.day_of(desk.now).isoformat()
    forms = [
        desk.form(_("Extratåg"), {"type": "extra_train", "date": today}),
        desk.form(_("Ställ in tåg"), {"type": "cancel_train", "date": today}),
        desk.form(_("Kontrollmöte"), {"type": "order_meet"}),
        desk.form(_("Planera arbete"), {"type": "plan_work"}),
    ] * is_controller + [desk.form(_("Försening"), {"type": "report_delay"})]
    return [
        Row("new|order", _("Ny order"), more=lambda: _orders(desk)),
        *(Row(step.url, step.label, step=step) for step in forms),
        Row("new|other", _("Mer"), more=lambda: _others(desk, is_controller=is_controller)),
    ]


def _orders(desk: Desk) -> list[Step]:
    return [
        desk.form(desk.say(KIND_NAMES[kind]), {"type": "issue_order", "kind": kind})
        for kind in literals(OrderKind)
    ]


def _others(desk: Desk, *, is_controller: bool) -> list[Step]:
    titles = {}
    if is_controller:
        titles["drop_meet"] = _("Slopa kontrollmöte")
        titles["announce_staffing"] = _("Förvarna om ändrad bevakning")
        titles["reassign_duty"] = _("Flytta tjänsten")
        titles["waive_link"] = _("Undantag från länken")
        if "grant_exception" in PROFILES[desk.state.layout.rules].own_commands:
            titles["grant_exception"] = _("Medge undantag")
    if desk.places:
        titles["report_missing_train_order"] = _("Tåg utan giltig tågorder")
        titles["extend_train_order"] = _("Förläng tågorder")
        titles["report_balise"] = _("Anmälan om balisinformationsfel")
    titles["link"] = _("Ge länk")
    links = desk.link(_("Länkar"), "links")
    papers = desk.link(_("Skriv ut tågorder, sträckorder eller körplan"), "paper")
    return [*(desk.form(title, {"type": kind}) for kind, title in titles.items()), links, papers]
