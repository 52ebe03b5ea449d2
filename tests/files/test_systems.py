"""The formats that systems give."""

import json
from datetime import date

import pytest

from dispatch.files.source import InputError, Source
from tests.files.reading import read
from tests.files.workbooks import gtfs, xlsx, zipped

WEEK = "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date\n"


def feed(times, dates=(), trips="r,a,t1,7", calendar=""):
    calls = (row.split() for row in times)
    return gtfs(
        stops="stop_id,stop_name\nAld,Aldersnäs\nBrö,Brötsjö\nCed,Cederfors",
        trips=f"route_id,service_id,trip_id,trip_short_name\n{trips}",
        calendar=WEEK + calendar,
        calendar_dates="service_id,date,exception_type\n" + "".join(f"{d},1\n" for d in dates),
        stop_times="trip_id,stop_id,stop_sequence,arrival_time,departure_time\n"
        + "".join(
            f"{t},{p},{n},{x.strip('-')},{x.strip('-')}\n" for n, (t, p, x) in enumerate(calls)
        ),
    )


def test_gtfs_counts_from_noon_less_twelve_hours():
    days = ["a,20270327", "a,20270328", "a,20271031"]
    assert read(feed(["t1 Ald 01:10:00", "t1 Brö 01:30:00"], days))[0] == [
        "7 2027-03-27: Ald /01:10, Brö 01:30/",
        "7 2027-03-28: Ald /00:10, Brö 00:30/",
        "7 2027-10-31: Ald /02:10, Brö 02:30/",
    ]


def test_the_repeated_hour_is_told_of():
    trains, said = read(feed(["t1 Ald 26:50:00", "t1 Brö 27:10:00"], ["a,20271030"]))
    assert trains == ["7 2027-10-30: Ald /26:50, Brö 26:50/"]
    assert "the clocks go back" in said


def test_an_endless_calendar_is_kept_from_the_day_that_matters():
    endless = feed(
        ["t1 Ald 9:00:00", "t1 Brö 9:13:00"], calendar="a,1,1,1,1,1,1,1,19700101,99991231"
    )
    trains, said = read(endless, around=date(2027, 1, 8))
    assert trains == ["7 2027-01-01–2028-02-05: Ald /09:00, Brö 09:13/"]
    assert "before 2027-01-01 and after 2028-02-05" in said


def test_trips_are_joined_on_the_days_that_both_run_and_over_midnight():
    times = ["t1 Ald 23:40:00", "t1 Brö 23:55:00", "t2 Brö 00:05:00", "t2 Ced 00:20:00"]
    days = ["a,20270412", "a,20270414", "b,20270413"]
    assert read(feed(times, days, "r,a,t1,7\nr,b,t2,7"))[0] == [
        "7 2027-04-12: Ald /23:40, Brö 23:55/24:05, Ced 24:20/",
        "7 2027-04-14: Ald /23:40, Brö 23:55/",
    ]


def test_a_stop_with_no_time_is_named():
    _, said = read(feed(["t1 Ald 9:00:00", "t1 Brö -", "t1 Ced 9:30:00"], ["a,20270412"]))
    assert "stop_times.txt, line 3: Left out: place with no time: Brö" in said


def railml(period, year='startDate="2027-03-01" endDate="2027-03-07"'):
    return f"""<railml version="2.4"><infrastructure><operationControlPoints>
        <ocp id="a" name="Aldersnäs"/><ocp id="b"><designator entry="Brö"/></ocp>
        </operationControlPoints></infrastructure><timetable>
        <timetablePeriods><timetablePeriod id="y" {year}>
        <holidays><holiday holidayDate="2027-03-03"/></holidays>
        </timetablePeriod></timetablePeriods>
        <operatingPeriods><operatingPeriod id="p" {period}</operatingPeriod></operatingPeriods>
        <trainParts><trainPart id="x"><operatingPeriodRef ref="p"/><ocpsTT>
        <ocpTT ocpRef="b" sequence="10">
        <times scope="scheduled" arrival="00:05:30" arrivalDay="1"/></ocpTT>
        <ocpTT ocpRef="a" sequence="9"><times scope="published" departure="23:49:00"/>
        <times scope="scheduled" departure="23:50:00"/></ocpTT></ocpsTT></trainPart></trainParts>
        <trains><train type="commercial" name="Pilen"><trainPartSequence><trainPartRef ref="x"/>
        </trainPartSequence></train><train type="operational" trainNumber="8"><trainPartSequence>
        <trainPartRef ref="x"/></trainPartSequence></train></trains></timetable></railml>"""


WORKDAYS = '<operatingDay operatingCode="1111100">{}</operatingDay>'
NO_HOLIDAYS = '<operatingDayDeviance operatingCode="0000000" holidayOffset="0"/>'


@pytest.mark.parametrize(
    ("period", "days"),
    [
        ('bitMask="0100011">', "2027-03-02, 2027-03-06–2027-03-07"),
        ('startDate="2027-03-04" endDate="2027-03-05" bitMask="01">', "2027-03-05"),
        (">" + WORKDAYS.format(NO_HOLIDAYS), "2027-03-01–2027-03-02, 2027-03-04–2027-03-05"),
        (
            f'>{WORKDAYS.format("")}<specialService type="exclude" endDate="2027-03-04"/>',
            "2027-03-05",
        ),
    ],
)
def test_railml_with_its_operating_periods(period, days):
    assert read(railml(period))[0] == [f"8 {days}: Ald /23:50, Brö 24:05/"]


def test_railml_with_no_dates_is_weekly_in_any_encoding():
    text = '<?xml version="1.0" encoding="UTF-8"?>' + railml(">" + WORKDAYS.format(""), year="")
    assert read(Source("t.xml", text.encode("utf-16")))[0] == ["8 M-F: Ald /23:50, Brö 24:05/"]


def announced():
    events = [
        ("Ankomst", "Ced", "2027-04-15T22:20:00Z", False),
        ("Avgang", "Brö", "2027-04-16T00:04:00.000+02:00", False),
        ("Ankomst", "Brö", "2027-04-16T00:02:00.000+02:00", False),
        ("Avgang", "Ald", "2027-04-15T23:50:00.000+02:00", False),
        ("Ankomst", "Dun", "2027-04-16T00:40:00.000+02:00", True),
        ("Avgang", "Ald", "2027-04-16T23:50:00.000+02:00", False),
        ("Ankomst", "Brö", "2027-04-17T00:02:00.000+02:00", False),
    ]
    names = ("ActivityType", "LocationSignature", "AdvertisedTimeAtLocation", "Canceled")
    numbers = {"AdvertisedTrainIdent": "77", "OperationalTrainNumber": "10077"}
    return [dict(zip(names, event, strict=True)) | numbers for event in events]


def as_xml(records):
    fields = ("".join(f"<{k}>{v}</{k}>" for k, v in each.items()) for each in records)
    listed = "".join(f"<TrainAnnouncement>{each}</TrainAnnouncement>" for each in fields)
    return f"<RESPONSE><RESULT>{listed}</RESULT></RESPONSE>"


def as_json(records):
    return json.dumps({"RESPONSE": {"RESULT": [{"TrainAnnouncement": records}]}}, indent=1)


@pytest.mark.parametrize("saved", [as_json, as_xml])
def test_announcements_are_put_in_order_and_into_runs(saved):
    trains, said = read(saved(announced()))
    assert trains == [
        "10077 2027-04-15: Ald /23:50, Brö 24:02/24:04, Ced 24:20/",
        "10077 2027-04-16: Ald /23:50, Brö 24:02/",
    ]
    assert "Left out: cancelled or deleted: 10077" in said


OTHERS = {
    "is Parquet": Source("t", b"PAR1\x00\x00"),
    "is NeTEx": zipped("t.zip", {"a.xml": "<PublicationDelivery/>", "b.xml": ""}),
    "is railML 3": Source("t.xml", b'<railML version="3.2"/>'),
    "is XPLN": xlsx([[1, "traindef"], [1, "timetable"]]),
    "is JSON, but in no known format": Source("t.json", b'{"a": 1}'),
}


@pytest.mark.parametrize("name", OTHERS)
def test_another_format_is_named_with_those_that_are_read(name):
    with pytest.raises(InputError, match=f"{name}.*GTFS, railML 2"):
        read(OTHERS[name])


def test_xml_with_entities_is_refused():
    with pytest.raises(InputError, match="declares entities"):
        read('<!DOCTYPE railml [<!ENTITY a "b">]><railml/>')


def test_a_railml_train_parts_own_dates_narrow_its_period():
    text = railml('bitMask="1110000">').replace('Part id="x"', 'Part id="x" endDate="2027-03-01"')
    assert read(text)[0] == ["8 2027-03-01: Ald /23:50, Brö 24:05/"]


def test_a_train_does_not_run_where_it_is_cancelled():
    ced, leaving, *rest, _, _, _ = announced()
    again = {"ActivityType": "Avgang", "AdvertisedTimeAtLocation": "2027-04-16T00:21+02:00"}
    end = {"LocationSignature": "Dun", "AdvertisedTimeAtLocation": "2027-04-16T00:35+02:00"}
    day = {"ScheduledDepartureDateTime": "2027-04-15T00:00+02:00"}
    records = [*rest, leaving | {"Canceled": True}, ced | again, ced | end]
    trains, said = read(as_json([record | day for record in records]))
    assert trains == ["10077 2027-04-15: Ald /23:50, Brö 24:02/"]
    assert "cancelled midway" in said
