from django.urls import include, path, register_converter
from django.urls.converters import IntConverter
from drf_spectacular.views import SpectacularJSONAPIView

from accounts import views as accounts
from accounts.own_page import account
from audit import views as audit
from audit.past import past
from dispatch import editing, imports
from dispatch import views as dispatch
from dispatch.handover import handover, relieve
from dispatch.paper import views as on_paper
from field import handing_out
from field import views as field
from field.api import Links
from journal.api import proofs
from journal.api import views as api
from journal.forms.views import command_form
from orders import planning, screens
from orders import views as orders
from orders.api import Orders
from tagbok import monitoring, offline, readiness
from tagbok import views as site
from tagbok.demo import views as demo
from tagbok.setup import people, railways


class Number(IntConverter):
    regex = "[0-9]{1,15}"


register_converter(Number, "number")

railway_api = [
    path("commands", api.Commands.as_view(), name="api-commands"),
    path("entries", api.Entries.as_view(), name="api-entries"),
    path("entries/<number:number>", api.OneEntry.as_view(), name="api-entry"),
    path("state", api.CurrentState.as_view(), name="api-state"),
    path("checkpoint", proofs.LatestCheckpoint.as_view(), name="api-checkpoint"),
    path("proofs/inclusion", proofs.Inclusion.as_view(), name="api-inclusion"),
    path("proofs/consistency", proofs.Consistency.as_view(), name="api-consistency"),
    path("export", proofs.Export.as_view(), name="api-export"),
    path("orders", Orders.as_view(), name="api-orders"),
]

railway_pages = [
    path("", site.railway, name="railway"),
    path("head", site.head, name="head"),
    path("do/deliver_order", orders.dictation, name="dictation"),
    path("do/extra_train", screens.extra_train, name="extra-train"),
    path("do/plan_work", planning.plan_work, name="plan-work"),
    path("do/<slug:name>", command_form, name="command"),
    path("desk", dispatch.desk, name="desk"),
    path("seen", dispatch.seen, name="seen"),
    path("outage", on_paper.outage, name="outage"),
    path("outage/report", on_paper.report, name="report-outage"),
    path("outage/printout", on_paper.printout, name="printout"),
    path("book", dispatch.book, name="book"),
    path("handover", handover, name="handover"),
    path("relieve", relieve, name="relieve"),
    path("waiting", site.waiting, name="waiting"),
    path("staffing", dispatch.staffing, name="staffing"),
    path("orders", screens.board, name="board"),
    path("paper", orders.paper, name="paper"),
    path("trains", orders.train_list, name="trains"),
    path("links", handing_out.links, name="links"),
    path("links/day", handing_out.link_the_day, name="link-the-day"),
    path("graph", screens.graph, name="graph"),
    path("entries/<number:number>", audit.entry, name="entry"),
    path("audit", audit.search, name="audit"),
    path("audit/refusals", audit.refusals, name="refusals"),
    path("audit/past", past, name="past"),
    path("audit/proof", audit.proof, name="proof"),
    path("audit/inspect", audit.inspect_now, name="inspect"),
    path("checkpoint", audit.checkpoint, name="checkpoint"),
    path("checkpoint/<number:size>", audit.checkpoint, name="checkpoint"),
    path("book.pdf", audit.archive, name="archive"),
    path("people", people.people, name="people"),
    path("people/<number:number>", people.person, name="person"),
    path("layout", imports.layout, name="layout"),
    path("layout/place", editing.place, name="edit-place"),
    path("layout.yaml", editing.download_layout, name="download-layout"),
    path("timetable", imports.timetable, name="timetable"),
    path("timetable/train", editing.train, name="edit-train"),
    path("timetable.csv", editing.download_timetable, name="download-timetable"),
    path("settings", railways.railway_settings, name="settings"),
]

urlpatterns = [
    path("api/v1/railways/<slug:slug>/", include(railway_api)),
    path("api/v1/links", Links.as_view(), name="api-links"),
    path("api/v1/schema", SpectacularJSONAPIView.as_view(), name="schema"),
    path("r/<slug:slug>/", include(railway_pages)),
    path("field/", field.entrance, name="field"),
    path("field/offline", field.offline, name="field-offline"),
    path("field/worker.js", field.worker, name="field-worker"),
    path("field/<slug:slug>/<number:number>", field.page, name="field-page"),
    path("", site.home, name="home"),
    path("login", accounts.login, name="login"),
    path("logout", accounts.logout, name="logout"),
    path("setup", accounts.first_administrator, name="first-administrator"),
    path("invitation/<number:number>/<slug:token>", accounts.invitation, name="invitation"),
    path("account", account, name="account"),
    path("railways/new", railways.new_railway, name="new-railway"),
    path("demo/<str:signature>", demo.enter, name="demo-enter"),
    path("offline", offline.page, name="offline"),
    path("worker.js", offline.worker, name="worker"),
    path("healthz", readiness.healthz, name="healthz"),
    path("readyz", readiness.readyz, name="readyz"),
    path("metrics", monitoring.metrics, name="metrics"),
]

handler404 = site.not_found
