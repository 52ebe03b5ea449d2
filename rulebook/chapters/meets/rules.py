"""The rules for kontrollmöten."""

from rulebook.rules import rule

KM_1 = rule(
    "KM-1",
    "17 Tågföljd 1.1, 2, 2.2",
    "Ett tåg som ska ut på en M-sträcka högst 60 minuter efter att ett mötande kom in därifrån "
    "har kontrollmöte med det, om de inte har haft det tidigare.",
    "A train that leaves onto an M section at most 60 minutes after an opposing train came in "
    "from it has a meet with that train, unless they had one earlier.",
    laxer="It is worked out from the timetable and extra trains' körplaner. Meets that a delay "
    "or another train's körplan calls for are proposed, and bind once the controller orders them.",
)
KM_2 = rule(
    "KM-2",
    "17 Tågföljd 1.1, 2.3, 2.5; JTF körtillstånd 2.8",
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
    "17 Tågföljd 2.5, 3.1",
    "Vid flyttat kontrollmöte säkrar den nya mötesdriftplatsen sitt tåg och orderger sedan den "
    "gamla, som först då släpper sitt. Klartanmälan anger order eller påminnelse.",
    "For a moved meet, the new place secures its train and then orders the old place, which only "
    "then lets its own go. The clear states the order or the reminder.",
    laxer="The old place also gets the controller's order at once, and may deliver it. A clear "
    "that states the securing can carry the new place's order.",
)
KM_5 = rule(
    "KM-5",
    "17 Tågföljd 2.1",
    "En påminnelse sitter kvar tills föraren har ordern, utom tillfälligt för en annan sträcka.",
    "A reminder stays until the driver has the order, except briefly for another section.",
    laxer="That the other train is for another section is confirmed, not checked.",
)
KM_6 = rule(
    "KM-6",
    "17 Tågföljd 1.2, 2.5, 3.1; product",
    "Bara tågledaren beordrar kontrollmöten, på bevakade driftplatser. Ett möte flyttas från där "
    "det är.",
    "Only the controller orders a meet, at a staffed place. A meet is moved only from where it is.",
    stricter="In 3.1 the dispatcher issues the order for the second train. Here one order of the "
    "controller's is for both.",
)
KM_7 = rule(
    "KM-7",
    "17 Tågföljd 2.4",
    "Ett tåg går inte för tidigt om det flyttar ett kontrollmöte. Ett nytt möte beordras först.",
    "A train does not leave early if that moves a meet. A new meet is ordered first.",
    laxer="Two minutes are not early. The controller may order the meet before the opposing train "
    "is in, and the train then waits for it.",
)
