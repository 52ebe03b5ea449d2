"""The rules of Säo. The text that we have ends at § 33, and where it is silent TTJ's stand."""

from rulebook.rules import rule

SAO_1 = rule(
    "SAO-1",
    "Säo § 1:43, 1:49, § 28",
    "Mötesgränsen är 30 minuter, orderveckan byts måndag 03.00 och en flyttbar nedsättning "
    "förskjuts högst 3 km.",
    "The meet window is 30 minutes, the order week turns on Monday at 03:00, and a moving "
    "restriction shifts at most 3 km.",
)
SAO_2 = rule(
    "SAO-2",
    "Säo § 29:1, 29:3, § 32:1, 32:3, 32:4",
    "A-arbete och A-fordon medges en stationssträcka i taget, till minst 5 minuter före nästa "
    "tåg, också vid förlängning. A-fordon kräver samråd med den andra stationen.",
    "A-arbete and A-fordon are granted one section at a time, until at least 5 minutes before "
    "the next train, also when extended. A-fordon needs samråd with the other end.",
    laxer="The forms ask for the name, site and vehicle. The API needs only the time.",
)
SAO_3 = rule(
    "SAO-3",
    "Säo § 30",
    "Frånkoppling kräver alla berörda tågklarerares samtycke. Tåg utan strömavtagare går efter "
    "samråd med elskyddsmannen.",
    "Power off needs the consent of all its dispatchers. Trains that need no power go after "
    "samråd with the elskyddsman.",
)
SAO_4 = rule(
    "SAO-4",
    "Säo § 31:3; product",
    "Ledaren för ett anmält arbete underrättas om extratåg innan det sänds dit.",
    "The leader of reported work is told of an extra train before it is sent there.",
    stricter="The text has the leader told, and holds no train for it.",
    laxer="Only extra trains are held. Other changes are a to-do.",
)
SAO_5 = rule(
    "SAO-5",
    "Säo § 27:2",
    "Ett spårfel avslutas inte förrän banavdelningen och tågledaren är underrättade.",
    "A track fault is not ended until track maintenance and the controller have been told.",
    laxer="The text says at once. Until then it is an urgent to-do, and the controller's alert.",
)
