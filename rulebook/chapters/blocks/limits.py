"""AVS-13: how far a cause may reach."""

from rulebook.case import Case
from rulebook.chapters.blocks.sites import section_of
from rulebook.layout import Stretch
from rulebook.profile import CauseKind
from rulebook.records import Site
from rulebook.rules import rule
from rulebook.staffed import keeper

AVS_13 = rule(
    "AVS-13",
    "JTF E-skydd 1; JTF spärrfärd gränspunkter",
    "Gränspunkterna ligger på sträckan. Ett E-skydd är sammanhängande, på huvudspår och inom "
    "en tågklarerares område.",
    "A cause's limits lie within its section. An E-skydd is contiguous, on main tracks, "
    "and within one dispatcher's area.",
)


def check_limits(case: Case, kind: CauseKind, limits: Stretch, sites: list[Site]) -> None:
    within = case.about.get("stretch", ())
    for limit in limits:
        name = case.name(limit)
        if limit not in within:
            case.refuse(AVS_13, f"{name} ligger inte på sträckan", f"{name} is not on the section")
        elif kind.travels and case.layout.places[limit].type == "hallplats":
            case.refuse(
                AVS_13,
                f"{name} är en hållplats och kan inte begränsa en spärrfärd",
                f"{name} is a hållplats, which cannot limit a spärrfärd",
            )
    if limits and limits[0] == limits[1] and not sites[0].is_place:
        case.refuse(AVS_13, "Ange två olika gränspunkter", "Name two different limits")


def check_e_skydd(case: Case, sites: tuple[Site, ...]) -> None:
    sections = [section for site in sites if (section := section_of(case.state, site))]
    places = {site.ends[0] for site in sites if site.is_place}
    if any(s.system == "M" for s in sections) and (len(sections) > 1 or len(places) > 1):
        case.refuse(
            AVS_13,
            "I system M omfattar ett E-skydd högst en sträcka och en intilliggande driftplats",
            "In system M an E-skydd covers at most one section and one adjoining place",
        )
    reached = set(sites[0].ends)
    for site in sites:
        # Two sections are joined only by the place between them.
        shared = reached & set(site.ends)
        if site is not sites[0] and not (shared and (site.is_place or shared & places)):
            case.refuse(AVS_13, "Området hänger inte ihop", "The area is not contiguous")
        reached |= set(site.ends)
        if site.is_place and site.track in case.layout.places[site.ends[0]].side_tracks:
            case.refuse(
                AVS_13, f"Spår {site.track} är ett sidospår", f"Track {site.track} is a side track"
            )
        if not any(keeper(case.state, end) == case.actor.signature for end in site.ends):
            case.refuse(
                AVS_13,
                "Området går utanför ditt övervakningsområde",
                "The area reaches outside the one that you supervise",
            )
