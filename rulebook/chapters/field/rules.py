"""FLT: the rules. They bind only a cause or a run that has been linked."""

from rulebook.rules import rule

FLT_1 = rule(
    "FLT-1",
    "product",
    "En länk signerar bara för sin egen orsak eller färd, och bara medan den pågår. "
    "En ny länk avslutar den gamla.",
    "A link signs only for its own cause or run, and only while that lasts. "
    "A new link ends the old one.",
)
FLT_2 = rule(
    "FLT-2",
    "product",
    "Ett länkat arbete startar först när tillsyningsmannen har angett en plats som ligger inom "
    "avspärrningen.",
    "Linked work starts only when its supervisor has given a site, and the site is inside the "
    "block.",
)
FLT_3 = rule(
    "FLT-3",
    "product",
    "Ett länkat arbete avslutas bara efter tillsyningsmannens återlämning, med den kod som bara "
    "tillsyningsmannen har, eller efter tågledarens undantag.",
    "Linked work ends only on the supervisor's hand-back, the code that only the supervisor has, "
    "or the controller's waiver.",
)
FLT_4 = rule(
    "FLT-4",
    "product",
    "Efter en återlämning med nedsatt hastighet upphävs avspärrningen först när en order om högst "
    "den hastigheten täcker platsen, eller efter tågledarens undantag.",
    "After a hand-back with a speed, the block is lifted only when an order for at most that speed "
    "covers the site, or on a waiver.",
)
FLT_5 = rule(
    "FLT-5",
    "product",
    "Förarens egen kvittens är orderns delgivning till den färden. Förarens ankomstanmälan friger "
    "ingenting: tågklareraren signerar ändå.",
    "The driver's own receipt is the delivery of that order to that run. A driver's report frees "
    "nothing: the dispatcher still signs.",
)
DBT_7 = rule(
    "DBT-7",
    "product",
    "Att ett tåg är inne ifrågasätts så länge dess länkade förare inte har anmält det där. "
    "Detsamma gäller tågets läge när en driftplats bevakas.",
    "A train in is doubted while the train's linked driver has not reported it in at that place. "
    "So is its position when a place is staffed, unless it is past and has been reported there.",
)
DBT_10 = rule(
    "DBT-10",
    "product",
    "Tågklarerarens anteckning om delgivning ifrågasätts när tågets länkade förare inte har "
    "kvitterat ordern.",
    "A dispatcher's record of a delivery is doubted when the train's linked driver has given no "
    "receipt for the order.",
)
DBT_11 = rule(
    "DBT-11",
    "product",
    "Start efter tåg ifrågasätts när den länkade tillsyningsmannen inte har sett det tåget "
    "passera.",
    "A start behind a train is doubted when the linked supervisor has not seen that train pass.",
)
DBT_12 = rule(
    "DBT-12",
    "product",
    "En avspärrning ifrågasätts om den inte omfattar det som är planerat under samma beteckning.",
    "A block is doubted if it does not take in what is planned under the same name.",
)
DBT_13 = rule(
    "DBT-13",
    "product",
    "En ny länk ifrågasätts medan den förra länkens tillsyningsman är ute i spåret. Det gör också "
    "avslutet av ett startat arbete som har lämnats tillbaka av någon som aldrig angav sin plats.",
    "A new link is doubted while the supervisor who has the last one is on the track. So is the "
    "end of started work that was handed back by someone who never gave a site.",
)
