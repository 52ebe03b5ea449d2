"""The rules for passing a signal at stop."""

from rulebook.rules import rule

SIG_1 = rule(
    "SIG-1",
    "17 Signal i stopp 1.1, 4.2–4.4, 4.6",
    "Ett tåg passerar en signal i stopp bara när allt som körtillstånd kräver är uppfyllt och "
    "ingen annan har spåret bortom.",
    "A train passes a signal at stop only when all that authority needs holds, and nothing else "
    "has the track beyond.",
)
SIG_2 = rule(
    "SIG-2",
    "17 Signal i stopp 1.2, 1.3, 4.2, 4.6; 17 Avspärrning 3.1; JTF spärrfärd 5.15",
    "En spärrfärd behöver sitt starttillstånd för att gå ut förbi stopp. Spärrfärd och växling "
    "delar spåret bortom bara med det som ska pågå samtidigt.",
    "A spärrfärd needs its start to leave past a signal at stop. It, or shunting, shares the "
    "track beyond only with what is meant to run with it.",
    laxer="Stabled vehicles and other shunting are left to the checklist. With samråd, or to "
    "help, it may go up to a train that stands.",
)
SIG_3 = rule(
    "SIG-3",
    "17 Signal i stopp 4.5",
    "En mellanblocksignal passeras först när tåget före har lämnat sträckan.",
    "An intermediate block signal is passed only when the train ahead has left the section.",
)
SIG_4 = rule(
    "SIG-4",
    "17 Signal i stopp 2, 4.2; JTF körtillstånd obevakad driftplats",
    "”Växlarna ligger rätt” kräver tågväg, växlingsväg eller låsta växlar. ”Samtliga signaler” "
    "gäller bara en obevakad driftplats.",
    "“Växlarna ligger rätt” needs a normal or shunting route, or locked points. "
    "“All signals” is only for an unstaffed place.",
)
SIG_5 = rule(
    "SIG-5",
    "17 Signal i stopp 3, 4.1",
    "Skyddssträckan hålls tills rörelsen står stilla, en signal visar kör eller fem minuter har "
    "gått. En reservering återtas när rörelsen har lämnat, avslutats eller står stilla.",
    "The skyddssträcka is held until the movement stands, a signal shows proceed or five minutes "
    "have passed. A route is taken back when the movement has left, ended or stands still.",
)
