"""The rules for kontrollmöten."""

from rulebook.rules import rule

KM_1 = rule(
    "KM-1",
    "17 Tågföljd 1.1, 2",
    "Ett tåg som ska ut på en M-sträcka högst 60 minuter efter att ett mötande kom in därifrån "
    "har kontrollmöte med det, om de inte har haft det tidigare.",
    "A train that leaves onto an M section at most 60 minutes after an opposing train came in "
    "from it has a meet with that train, unless they had one earlier.",
)
KM_2 = rule(
    "KM-2",
    "17 Tågföljd; JTF körtillstånd 2.8",
    "Ett tåg med kontrollmöte väntar tills det andra är inne, eller tills föraren har order om "
    "att mötet är flyttat eller slopat.",
    "A train with a meet waits until the other is in, or until its driver has the order that "
    "moves or drops the meet.",
)
KM_3 = rule(
    "KM-3",
    "17 Tågföljd 2.1–2.3, 2.5",
    "Vid nytt kontrollmöte får det väntade tåget klart först när det väntande har ordern eller "
    "en påminnelse är ordnad.",
    "For a new meet, the awaited train gets its clear only once the waiting train has the order "
    "or a reminder is set.",
)
KM_4 = rule(
    "KM-4",
    "17 Tågföljd 2.3, 2.5, 3.1",
    "Vid flyttat kontrollmöte anger klartanmälan att det försenade tåget "
    "har order eller påminnelse.",
    "For a moved meet, the clear states that the late train has its order or a reminder.",
)
KM_5 = rule(
    "KM-5",
    "17 Tågföljd 2.1",
    "En påminnelse sitter kvar tills föraren har ordern, utom tillfälligt för en annan sträcka.",
    "A reminder stays until the driver has the order, except briefly for another section.",
)
KM_6 = rule(
    "KM-6",
    "17 Tågföljd 1.2, 2.5, 3.1",
    "Bara tågledaren beordrar kontrollmöten, på bevakade driftplatser. Ett möte flyttas från där "
    "det är.",
    "Only the controller orders a meet, at a staffed place. A meet is moved only from where it is.",
)
KM_7 = rule(
    "KM-7",
    "17 Tågföljd 2.4",
    "Ett tåg går inte för tidigt om det flyttar ett kontrollmöte. Ett nytt möte beordras först.",
    "A train does not leave early if that moves a meet. A new meet is ordered first.",
)
