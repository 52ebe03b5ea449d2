"""TAM-8: a returning banker blocks the section behind its train."""

from rulebook.case import Case
from rulebook.chapters.blocks.sites import put_block
from rulebook.chapters.trains.out_and_in import TrainOut
from rulebook.moments import on
from rulebook.records import Cause, Site, Watch


@on(TrainOut)
def _block_for_the_banker(case: Case, command: TrainOut) -> None:
    if command.banker != "returning":
        return
    section = case.state.topology.between(command.from_, command.to)
    if section is None or section.system != "M":
        return
    case.confirm(
        "Pålokets förare har ordern om var påloket lämnar tåget",
        "The banker's driver has the order that says where it leaves the train",
    )
    site, name = Site((command.from_, command.to)), f"banker-{command.train}"
    taken = case.state.named(Cause, name)
    if (taken and (taken.sites or taken.key_status == "in_custody")) or case.state.named(
        Watch, name
    ):
        name = f"{name}-{case.number}"
    put_block(case, site)
    case.is_about(cause=name)
    case.put(
        Cause(
            name=name,
            kind="banker",
            sites=(site,),
            extent=(section.path,),
            entry=case.number,
            started=case.time,
            origin=command.from_,
            after_train=command.train,
        )
    )
