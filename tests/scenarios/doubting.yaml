# DBT: each doubt where it is due, and none in ordinary work.
---
name: A train in is doubted before half the planned running time, and not after
railway: railways/m.yaml
timetable: timetables/no-meet.csv
steps:
  - {by: B, do: line_clear, train: "11", from: A, to: B}
  - {by: A, do: train_out, train: "11", from: A, to: B}
  - {wait: 4}
  - {by: B, do: train_in, train: "11", from: A, to: B, doubted: DBT-1}
  - {wait: 7}
  - {by: C, do: line_clear, train: "11", from: B, to: C}
  - {by: B, do: train_out, train: "11", from: B, to: C}
  - {wait: 7}
  - {by: C, do: train_in, train: "11", from: B, to: C, doubted: none}
---
name: With no plan a train in is doubted at over 200 km/h
railway: railways/m.yaml
steps:
  - {by: B, do: line_clear, train: "1", from: A, to: B}
  - {by: A, do: train_out, train: "1", from: A, to: B}
  - {wait: 3}
  - {by: B, do: train_in, train: "1", from: A, to: B, doubted: DBT-1}
  - {by: C, do: line_clear, train: "1", from: B, to: C}
  - {by: B, do: train_out, train: "1", from: B, to: C}
  - {wait: 5}
  - {by: C, do: train_in, train: "1", from: B, to: C, doubted: none}
---
name: With no plan and no km no train in is doubted
railway: railways/terminus.yaml
steps:
  - {by: B, do: line_clear, train: "1", from: A, to: B}
  - {by: A, do: train_out, train: "1", from: A, to: B}
  - {by: B, do: train_in, train: "1", from: A, to: B, doubted: none}
---
name: An arrival in system H is doubted like a train in
railway: railways/hs.yaml
timetable: timetables/no-meet.csv
steps:
  - {by: A, do: depart, train: "11", from: A, to: B}
  - {wait: 1}
  - {by: B, do: arrive, train: "11", from: A, to: B, doubted: DBT-1}
  - {wait: 10}
  - {by: B, do: depart, train: "11", from: B, to: C}
  - {wait: 14}
  - {by: C, do: arrive, train: "11", from: B, to: C, doubted: none}
---
name: An arrival report at the unstaffed end of a line is doubted like a train in
railway: railways/branch.yaml
timetable: timetables/to-the-end.csv
steps:
  - {by: A, do: line_clear, train: "11", from: D, to: F}
  - {by: D, do: train_out, train: "11", from: D, to: F}
  - {wait: 1}
  - {by: D, do: arrival_report, train: "11", place: E, doubted: DBT-1}
  - {wait: 19}
  - {by: D, do: arrival_report, train: "11", place: F, doubted: none}
---
name: True entries from paper raise no doubt
railway: railways/m.yaml
timetable: timetables/no-meet.csv
steps:
  - {wait: 180}
  - {by: B, do: line_clear, train: "11", from: A, to: B, time: "2027-03-01T08:00:00+01:00", doubted: none}
  - {by: A, do: train_out, train: "11", from: A, to: B, time: "2027-03-01T08:00:00+01:00", doubted: none}
  - {by: B, do: train_in, train: "11", from: A, to: B, time: "2027-03-01T08:10:00+01:00", doubted: none}
  - {by: C, do: line_clear, train: "11", from: B, to: C, time: "2027-03-01T08:10:00+01:00", doubted: none}
  - {by: B, do: train_out, train: "11", from: B, to: C, time: "2027-03-01T08:11:00+01:00", doubted: none}
  - {by: C, do: train_in, train: "11", from: B, to: C, time: "2027-03-01T08:25:00+01:00", doubted: none}
  - {by: B, do: line_clear, train: "12", from: C, to: B, time: "2027-03-01T09:28:00+01:00", doubted: none}
  - {by: C, do: train_out, train: "12", from: C, to: B, time: "2027-03-01T09:30:00+01:00", doubted: none}
  - {by: B, do: train_in, train: "12", from: C, to: B, time: "2027-03-01T09:44:00+01:00", doubted: none}
---
name: Entries from paper are doubted by the times that they state
railway: railways/m.yaml
timetable: timetables/no-meet.csv
steps:
  - {wait: 180}
  - {by: B, do: line_clear, train: "11", from: A, to: B, time: "2027-03-01T08:00:00+01:00"}
  - {by: A, do: train_out, train: "11", from: A, to: B, time: "2027-03-01T08:00:00+01:00"}
  - {by: B, do: train_in, train: "11", from: A, to: B, time: "2027-03-01T08:02:00+01:00", doubted: DBT-1}
---
name: True entries from paper raise no doubt a day later
railway: railways/m.yaml
timetable: timetables/no-meet.csv
steps:
  - {wait: 1440}
  - {by: B, do: line_clear, train: "11", from: A, to: B, time: "2027-03-01T08:00:00+01:00", doubted: none}
  - {by: A, do: train_out, train: "11", from: A, to: B, time: "2027-03-01T08:00:00+01:00", doubted: none}
  - {by: B, do: train_in, train: "11", from: A, to: B, time: "2027-03-01T08:10:00+01:00", doubted: none}
  - {by: B, do: line_clear, train: "11", from: A, to: B, doubted: none}
  - {by: A, do: train_out, train: "11", from: A, to: B, doubted: none}
---
name: A train out that is corrected to an earlier time makes the train in plausible
railway: railways/m.yaml
timetable: timetables/no-meet.csv
steps:
  - {wait: 10}
  - {by: B, do: line_clear, train: "11", from: A, to: B}
  - {by: A, do: train_out, train: "11", from: A, to: B, as: out}
  - {by: A, do: correct, entry: out, reason: It was written late, time: "2027-03-01T08:00:00+01:00"}
  - {by: B, do: train_in, train: "11", from: A, to: B, doubted: none}
---
name: A train out that is corrected to a later time makes the train in doubted
railway: railways/m.yaml
timetable: timetables/no-meet.csv
steps:
  - {by: B, do: line_clear, train: "11", from: A, to: B}
  - {by: A, do: train_out, train: "11", from: A, to: B, as: out}
  - {wait: 10}
  - {by: A, do: correct, entry: out, reason: It left later, time: "2027-03-01T08:09:00+01:00"}
  - {by: B, do: train_in, train: "11", from: A, to: B, doubted: DBT-1}
---
name: Authority is doubted more than 15 minutes before the planned time
railway: railways/m.yaml
timetable: timetables/no-meet.csv
start: "2027-03-01T07:44:00+01:00"
steps:
  - {by: B, do: line_clear, train: "11", from: A, to: B, doubted: none}
  - {by: A, do: authority, train: "11", from: A, to: B, doubted: DBT-2}
  - {by: A, do: revoke_authority, train: "11", from: A, to: B}
  - {wait: 1}
  - {by: A, do: authority, train: "11", from: A, to: B, doubted: none}
---
name: A departure from paper is early by its stated time
railway: railways/hs.yaml
timetable: timetables/no-meet.csv
start: "2027-03-01T07:00:00+01:00"
steps:
  - {wait: 180}
  - {by: A, do: depart, train: "11", from: A, to: B, time: "2027-03-01T07:30:00+01:00", doubted: DBT-2}
  - {by: C, do: depart, train: "12", from: C, to: B, time: "2027-03-01T09:30:00+01:00", doubted: none}
---
name: A train is doubted to leave a place before it is written in there
railway: railways/m.yaml
timetable: timetables/no-meet.csv
steps:
  - {by: B, do: line_clear, train: "11", from: A, to: B}
  - {by: A, do: train_out, train: "11", from: A, to: B}
  - {by: C, do: line_clear, train: "11", from: B, to: C, doubted: none}
  - {wait: 11}
  - {by: B, do: train_out, train: "11", from: B, to: C, doubted: DBT-3}
  - {by: B, do: train_in, train: "11", from: A, to: B}
  - {wait: 14}
  - {by: C, do: train_in, train: "11", from: B, to: C}
  - {wait: 65}
  - {by: B, do: line_clear, train: "12", from: C, to: B}
  - {by: C, do: train_out, train: "12", from: C, to: B, doubted: none}
---
name: A train that set out before the book was opened is not doubted on its way
railway: railways/m.yaml
timetable: timetables/no-meet.csv
start: "2027-03-01T08:05:00+01:00"
steps:
  - {wait: 6}
  - {by: C, do: line_clear, train: "11", from: B, to: C, doubted: none}
  - {by: B, do: train_out, train: "11", from: B, to: C, doubted: none}
---
name: A train that is cancelled as far as a place begins there
railway: railways/m.yaml
timetable: timetables/no-meet.csv
steps:
  - {by: TL, do: cancel_train, order: "1", train: "11", from: A, to: B}
  - {wait: 11}
  - {by: C, do: line_clear, train: "11", from: B, to: C, doubted: none}
  - {by: B, do: train_out, train: "11", from: B, to: C, doubted: none}
---
name: An extra train is known by its order, and is doubted where it has not come
railway: railways/m.yaml
timetable: timetables/no-meet.csv
steps:
  - {wait: 120}
  - {by: TL, do: extra_train, order: "1", train: "91", from: A, to: C}
  - {by: A, do: receipt_order, order: "1"}
  - {by: B, do: receipt_order, order: "1"}
  - {by: C, do: receipt_order, order: "1"}
  - {by: C, do: line_clear, train: "91", from: B, to: C, doubted: none}
  - {by: B, do: train_out, train: "91", from: B, to: C, doubted: DBT-3}
---
name: An extra train that keeps its körplan raises no doubt
railway: railways/hs.yaml
timetable: timetables/no-meet.csv
steps:
  - {wait: 120}
  - by: TL
    do: extra_train
    order: "1"
    train: "91"
    from: A
    to: C
    timetable: [{place: A, departure: "10:00"}, {place: C, arrival: "10:20"}]
  - {by: A, do: receipt_order, order: "1"}
  - {by: B, do: receipt_order, order: "1"}
  - {by: C, do: receipt_order, order: "1"}
  - {by: A, do: depart, train: "91", from: A, to: B, doubted: none}
  - {wait: 10}
  - {by: B, do: arrive, train: "91", from: A, to: B, doubted: none}
  - {by: B, do: depart, train: "91", from: B, to: C, doubted: none}
---
name: Yesterday's extra train does not vouch for its number today
railway: railways/m.yaml
timetable: timetables/no-meet.csv
steps:
  - by: TL
    do: extra_train
    order: "1"
    train: "91"
    from: A
    to: B
    date: "2027-03-01"
    timetable: [{place: A, departure: "12:00"}, {place: B, arrival: "12:10"}]
  - {by: A, do: receipt_order, order: "1"}
  - {by: B, do: receipt_order, order: "1"}
  - {wait: 240}
  - {by: B, do: line_clear, train: "91", from: A, to: B}
  - {by: A, do: train_out, train: "91", from: A, to: B}
  - {wait: 10}
  - {by: B, do: train_in, train: "91", from: A, to: B, doubted: none}
  - {wait: 1430}
  - {by: B, do: line_clear, train: "91", from: A, to: B, doubted: DBT-4}
---
name: An unknown number is doubted once
railway: railways/m.yaml
timetable: timetables/no-meet.csv
steps:
  - {by: B, do: line_clear, train: "111", from: A, to: B, doubted: DBT-4}
  - {by: A, do: train_out, train: "111", from: A, to: B, doubted: none}
  - {wait: 10}
  - {by: B, do: train_in, train: "111", from: A, to: B, doubted: none}
  - {by: C, do: line_clear, train: "111", from: B, to: C, doubted: none}
---
name: With no timetable no number is doubted
railway: railways/m.yaml
steps:
  - {by: B, do: line_clear, train: "111", from: A, to: B, doubted: none}
---
name: A number is doubted on a day when it does not run
railway: railways/terminus.yaml
timetable: {trains: [{train: "1", days: [1], calls: [{place: A, departure: 480}, {place: B, arrival: 490}]}]}
steps:
  - {by: B, do: line_clear, train: "1", from: A, to: B, doubted: DBT-4}
  - {by: B, do: recall, what: clear, train: "1", from: A, to: B}
  - {wait: 1440}
  - {by: B, do: line_clear, train: "1", from: A, to: B, doubted: none}
---
name: A train that has already run the section today is doubted
railway: railways/m.yaml
timetable: timetables/no-meet.csv
steps:
  - {by: B, do: line_clear, train: "11", from: A, to: B}
  - {by: A, do: train_out, train: "11", from: A, to: B}
  - {wait: 10}
  - {by: B, do: train_in, train: "11", from: A, to: B}
  - {by: C, do: line_clear, train: "11", from: B, to: C}
  - {by: B, do: train_out, train: "11", from: B, to: C}
  - {wait: 14}
  - {by: C, do: train_in, train: "11", from: B, to: C}
  - {by: B, do: line_clear, train: "11", from: A, to: B, doubted: DBT-4}
  - {by: B, do: recall, what: clear, train: "11", from: A, to: B}
  - {wait: 1416}
  - {by: B, do: line_clear, train: "11", from: A, to: B, doubted: none}
---
name: A reported delay lets another train go first only if it is long enough
railway: railways/m.yaml
timetable: timetables/no-meet.csv
steps:
  - {wait: 90}
  - {by: B, do: line_clear, train: "12", from: C, to: B, doubted: DBT-5}
  - {by: B, do: recall, what: clear, train: "12", from: C, to: B}
  - {by: TL, do: report_delay, train: "11", minutes: 30}
  - {by: B, do: line_clear, train: "12", from: C, to: B, doubted: DBT-5}
  - {by: B, do: recall, what: clear, train: "12", from: C, to: B}
  - {by: TL, do: report_delay, train: "11", minutes: 120}
  - {by: B, do: line_clear, train: "12", from: C, to: B, doubted: none}
---
name: Yesterday's delay does not change today's turn
railway: railways/m.yaml
timetable: timetables/no-meet.csv
steps:
  - {by: TL, do: report_delay, train: "11", minutes: 120}
  - {wait: 1530}
  - {by: B, do: line_clear, train: "12", from: C, to: B, doubted: DBT-5}
---
name: A meet that has been moved changes the turn
railway: railways/m.yaml
timetable: timetables/meet-at-c.csv
steps:
  - {wait: 30}
  - {by: TL, do: order_meet, order: "1", train: "12", meets: "11", place: B, moved_from: C}
  - {by: B, do: set_reminder, train: "11", place: B}
  - {by: B, do: line_clear, train: "12", from: C, to: B, meet_secured: reminder, doubted: none}
---
name: A meet that has been dropped changes the turn
railway: railways/m.yaml
timetable: timetables/meet-at-c.csv
steps:
  - {wait: 30}
  - {by: TL, do: drop_meet, order: "1", train: "12", meets: "11", place: C}
  - {by: B, do: line_clear, train: "12", from: C, to: B, doubted: none}
---
name: A cancelled train has no turn
railway: railways/m.yaml
timetable: timetables/no-meet.csv
steps:
  - {by: TL, do: cancel_train, order: "1", train: "11", from: A, to: C}
  - {wait: 90}
  - {by: B, do: line_clear, train: "12", from: C, to: B, doubted: none}
---
name: Stabled vehicles are doubted on their own track, until it is reported clear
railway: railways/m.yaml
steps:
  - {by: B, do: line_clear, train: "1", from: A, to: B}
  - {by: A, do: train_out, train: "1", from: A, to: B}
  - {wait: 10}
  - {by: B, do: train_in, train: "1", from: A, to: B, track: "2"}
  - {by: B, do: stable, train: "1", place: B}
  - {by: B, do: authority, train: "2", place: B, track: "1", doubted: none}
  - {by: B, do: authority, train: "3", place: B, track: "2", doubted: DBT-6}
  - {by: B, do: revoke_authority, train: "3", place: B}
  - {by: B, do: clear_track, place: B, track: "2"}
  - {by: B, do: authority, train: "3", place: B, track: "2", doubted: none}
---
name: A train that leaves takes the vehicles that stand under its number
railway: railways/m.yaml
steps:
  - {by: B, do: stable, train: "1", place: B, track: "2"}
  - {by: C, do: line_clear, train: "1", from: B, to: C}
  - {by: B, do: train_out, train: "1", from: B, to: C}
  - {by: B, do: authority, train: "2", place: B, track: "2", doubted: none}
---
name: A train that comes in does not take the vehicles that stand under its number
railway: railways/m.yaml
steps:
  - {by: B, do: stable, train: "1", place: B, track: "2"}
  - {by: B, do: line_clear, train: "1", from: A, to: B}
  - {by: A, do: train_out, train: "1", from: A, to: B}
  - {wait: 10}
  - {by: B, do: train_in, train: "1", from: A, to: B, track: "1"}
  - {by: C, do: line_clear, train: "1", from: B, to: C}
  - {by: B, do: train_out, train: "1", from: B, to: C}
  - {by: B, do: authority, train: "2", place: B, track: "2", doubted: DBT-6}
---
name: Yesterday's extra train without a körplan does not vouch for its number today
railway: railways/m.yaml
timetable: timetables/no-meet.csv
steps:
  - {by: TL, do: extra_train, order: "1", train: "91", from: A, to: B, date: "2027-03-01"}
  - {by: A, do: receipt_order, order: "1"}
  - {by: B, do: receipt_order, order: "1"}
  - {wait: 120}
  - {by: B, do: line_clear, train: "91", from: A, to: B}
  - {by: A, do: train_out, train: "91", from: A, to: B}
  - {wait: 10}
  - {by: B, do: train_in, train: "91", from: A, to: B, doubted: none}
  - {wait: 1430}
  - {by: B, do: line_clear, train: "91", from: A, to: B, doubted: DBT-4}
---
name: An authority from paper is not doubted for vehicles that were stabled later
railway: railways/m.yaml
steps:
  - {wait: 120}
  - {by: B, do: stable, train: "5", place: B, track: "2", time: "2027-03-01T09:30:00+01:00"}
  - {by: B, do: authority, train: "1", place: B, track: "2", time: "2027-03-01T08:10:00+01:00", doubted: none}
---
name: A section written from paper after the next one has not been run already
railway: railways/m.yaml
timetable: timetables/no-meet.csv
steps:
  - {wait: 11}
  - {by: C, do: line_clear, train: "11", from: B, to: C}
  - {by: B, do: train_out, train: "11", from: B, to: C}
  - {wait: 14}
  - {by: C, do: train_in, train: "11", from: B, to: C}
  - {by: B, do: line_clear, train: "11", from: A, to: B, time: "2027-03-01T08:00:00+01:00", doubted: none}
---
name: A section written from paper after the next one leaves no train behind
railway: railways/m.yaml
timetable: timetables/no-meet.csv
steps:
  - {wait: 11}
  - {by: C, do: line_clear, train: "11", from: B, to: C}
  - {by: B, do: train_out, train: "11", from: B, to: C}
  - {wait: 14}
  - {by: C, do: train_in, train: "11", from: B, to: C}
  - {by: B, do: line_clear, train: "11", from: A, to: B, time: "2027-03-01T08:00:00+01:00"}
  - {by: A, do: train_out, train: "11", from: A, to: B, time: "2027-03-01T08:00:00+01:00"}
  - {by: B, do: train_in, train: "11", from: A, to: B, time: "2027-03-01T08:10:00+01:00", track: "1"}
  - {by: B, do: authority, train: "12", place: B, track: "1"}
---
name: At a meet, 11 typed for 12 is doubted
railway: railways/tracks.yaml
timetable: timetables/planned-tracks.csv
steps:
  - {by: B, do: line_clear, train: "11", from: A, to: B}
  - {by: A, do: train_out, train: "11", from: A, to: B}
  - {by: B, do: line_clear, train: "12", from: C, to: B}
  - {by: C, do: train_out, train: "12", from: C, to: B}
  - {wait: 14}
  - {by: B, do: train_in, train: "11", from: A, to: B, track: "1"}
  - {by: B, do: train_in, train: "12", from: C, to: B, track: "2"}
  - {by: TL, do: issue_order, order: "1", kind: speed, speed: 20, from: A, to: B, trains: ["12"]}
  - {by: A, do: line_clear, train: "11", from: B, to: A, doubted: DBT-4}
---
name: Authority in for a train that is not coming is doubted
railway: railways/tracks.yaml
timetable: timetables/planned-tracks.csv
steps:
  - {by: B, do: line_clear, train: "11", from: A, to: B}
  - {by: A, do: train_out, train: "11", from: A, to: B}
  - {by: B, do: authority, train: "13", place: B, track: "1", doubted: DBT-2}
---
name: A late train that skips a planned wait at an unstaffed place is not doubted
railway: railways/m.yaml
timetable: timetables/dwell.csv
staffing: {B: unstaffed}
steps:
  - {wait: 45}
  - {by: C, do: line_clear, train: "11", from: A, to: C}
  - {by: A, do: train_out, train: "11", from: A, to: C}
  - {wait: 26}
  - {by: C, do: train_in, train: "11", from: A, to: C, doubted: none}
---
name: A turnback whose return train is cancelled is doubted
railway: railways/m.yaml
staffing: {B: unstaffed}
steps:
  - {by: TL, do: cancel_train, order: "1", train: "12", from: B, to: A}
  - {by: C, do: line_clear, train: "11", from: A, to: C, turnback: B, return_train: "12", doubted: DBT-4}
---
name: An order for a number that nothing knows is doubted
railway: railways/m.yaml
timetable: timetables/no-meet.csv
steps:
  - {by: TL, do: issue_order, order: "1", kind: speed, speed: 20, from: A, to: B, trains: ["11", "12"], doubted: none}
  - {by: TL, do: issue_order, order: "2", kind: speed, speed: 20, from: A, to: B, trains: ["1112"], doubted: DBT-4}
