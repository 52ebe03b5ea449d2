# The worked examples of modul 17, Tågföljd och kontrollmöte, in the chapter's order.
---
name: "1.1: the timetable gives train 12 a meet at C, and none at B"
railway: railways/m.yaml
timetable: timetables/meet-at-c.csv
steps:
  - {wait: 30}
  - {by: B, do: line_clear, train: "12", from: C, to: B}
  - {by: C, do: authority, train: "12", from: C, to: B, refused: [KM-1, KM-2]}
  - {by: C, do: recall, what: clear, train: "12", from: C, to: B}
  - {by: C, do: line_clear, train: "11", from: B, to: C}
  - {by: B, do: train_out, train: "11", from: B, to: C}
  - {by: C, do: train_in, train: "11", from: B, to: C}
  - {by: B, do: line_clear, train: "12", from: C, to: B}
  - {by: C, do: authority, train: "12", from: C, to: B}
---
name: "2.2, figure 1: an extra train makes a new meet at B"
railway: railways/m.yaml
steps:
  - by: TL
    do: extra_train
    order: "1"
    train: "13"
    from: A
    to: C
    timetable:
      - {place: A, departure: "08:00"}
      - {place: B, arrival: "08:01", departure: "08:02"}
      - {place: C, arrival: "08:20"}
  - {by: TL, do: order_meet, order: "2", train: "14", meets: "13", place: B}
  - {by: B, do: receipt_order, order: "1"}
  - {by: B, do: deliver_order, order: "1", train: "13", method: system, refused: ORD-3}
  - {by: B, do: line_clear, train: "13", from: A, to: B, refused: KM-3}
  - {by: B, do: deliver_order, order: "2", train: "14", method: system}
  - {by: B, do: line_clear, train: "13", from: A, to: B}
---
name: "2.3: a cancelled train drops the meet, once the driver has the order"
railway: railways/m.yaml
timetable: timetables/meet-at-c.csv
steps:
  - {by: TL, do: cancel_train, order: "1", train: "11", from: A, to: C, date: "2027-03-01"}
  - {by: B, do: line_clear, train: "11", from: A, to: B, refused: ORD-4}
  - {wait: 30}
  - {by: B, do: line_clear, train: "12", from: C, to: B}
  - {by: C, do: train_out, train: "12", from: C, to: B, refused: KM-2}
  - {by: C, do: deliver_order, order: "1", train: "12", method: system}
  - {by: C, do: train_out, train: "12", from: C, to: B}
  - {by: B, do: train_in, train: "12", from: C, to: B}
  - {wait: 1440}
  - {by: B, do: line_clear, train: "11", from: A, to: B}
  - {by: B, do: line_clear, train: "12", from: C, to: B}
  - {by: C, do: train_out, train: "12", from: C, to: B, refused: KM-2}
---
name: "2.3, figure 2: train 12 is cancelled from C to B, and gets a new meet at B"
railway: railways/m.yaml
timetable: timetables/meet-at-c.csv
steps:
  - {by: TL, do: cancel_train, order: "1", train: "12", from: C, to: B}
  - {by: TL, do: order_meet, order: "2", train: "12", meets: "11", place: B}
  - {by: B, do: receipt_order, order: "2"}
  - {by: B, do: line_clear, train: "11", from: A, to: B, refused: KM-3}
  - {by: B, do: set_reminder, train: "12", place: B}
  - {by: B, do: remove_reminder, train: "12", place: B, temporary: true}
  - {by: B, do: line_clear, train: "11", from: A, to: B, refused: KM-3}
  - {by: B, do: set_reminder, train: "12", place: B}
  - {by: B, do: line_clear, train: "11", from: A, to: B}
---
name: "2.3, figure 3: train 11 is cancelled from B to C, and the meet moves with no reminder"
railway: railways/m.yaml
timetable: timetables/meet-at-c.csv
steps:
  - {by: TL, do: cancel_train, order: "1", train: "11", from: B, to: C}
  - {by: TL, do: order_meet, order: "2", train: "12", meets: "11", place: B, moved_from: C}
  - {wait: 30}
  - {by: B, do: line_clear, train: "12", from: C, to: B}
  - {by: C, do: train_out, train: "12", from: C, to: B, refused: KM-2}
  - {by: C, do: deliver_order, order: "2", train: "12", method: system}
  - {by: C, do: train_out, train: "12", from: C, to: B}
  - {by: B, do: train_in, train: "12", from: C, to: B}
  - {by: A, do: line_clear, train: "12", from: B, to: A}
  - {by: B, do: train_out, train: "12", from: B, to: A, refused: KM-2}
---
name: "2.4, figure 4: an early train waits for the opposing one, and for its new meet"
railway: railways/m.yaml
timetable: timetables/no-meet.csv
steps:
  - {by: B, do: line_clear, train: "12", from: C, to: B}
  - {by: C, do: authority, train: "12", from: C, to: B, refused: KM-7}
  - {by: C, do: recall, what: clear, train: "12", from: C, to: B}
  - {wait: 11}
  - {by: C, do: line_clear, train: "11", from: B, to: C}
  - {by: B, do: train_out, train: "11", from: B, to: C}
  - {wait: 14}
  - {by: C, do: train_in, train: "11", from: B, to: C}
  - {by: B, do: line_clear, train: "12", from: C, to: B}
  - {by: C, do: authority, train: "12", from: C, to: B, refused: KM-7}
  - {by: TL, do: order_meet, order: "1", train: "12", meets: "11", place: C}
  - {by: C, do: deliver_order, order: "1", train: "12", method: system}
  - {by: C, do: authority, train: "12", from: C, to: B, confirmed: false, refused: GEN-8}
  - {by: C, do: authority, train: "12", from: C, to: B}
---
name: "2.5: a late train makes a new meet at C"
railway: railways/m.yaml
timetable: timetables/no-meet.csv
steps:
  - {by: A, do: report_delay, train: "11", minutes: 30}
  - {by: TL, do: order_meet, order: "1", train: "12", meets: "11", place: C}
  - {by: C, do: line_clear, train: "11", from: B, to: C, refused: KM-3}
  - {by: C, do: set_reminder, train: "12", place: C}
  - {by: C, do: line_clear, train: "11", from: B, to: C}
  - {by: C, do: remove_reminder, train: "12", place: C, refused: KM-5}
  - {by: C, do: deliver_order, order: "1", train: "12", method: system}
  - {by: C, do: remove_reminder, train: "12", place: C}
---
name: "2.5, figure 5: the meet moves from C to B, where the late train is held"
railway: railways/m.yaml
timetable: timetables/meet-at-c.csv
steps:
  - {wait: 30}
  - {by: TL, do: order_meet, order: "1", train: "12", meets: "11", place: A, moved_from: B, refused: KM-6}
  - {by: TL, do: order_meet, order: "1", train: "12", meets: "11", place: B, moved_from: C}
  - {by: B, do: line_clear, train: "11", from: A, to: B}
  - {by: A, do: train_out, train: "11", from: A, to: B}
  - {by: B, do: train_in, train: "11", from: A, to: B}
  - {by: B, do: line_clear, train: "12", from: C, to: B, meet_secured: ordered, refused: KM-4}
  - {by: B, do: deliver_order, order: "1", train: "11", method: system}
  - {by: C, do: line_clear, train: "11", from: B, to: C}
  - {by: B, do: authority, train: "11", from: B, to: C, refused: KM-2}
  - {by: B, do: recall, what: clear, train: "11", from: B, to: C}
  - {by: B, do: line_clear, train: "12", from: C, to: B, meet_secured: ordered}
  - {by: C, do: deliver_order, order: "1", train: "12", method: system}
  - {by: C, do: train_out, train: "12", from: C, to: B}
  - {by: B, do: train_in, train: "12", from: C, to: B}
  - {by: C, do: line_clear, train: "11", from: B, to: C}
  - {by: B, do: authority, train: "11", from: B, to: C}
---
name: "2.5, figures 6 and 7: a meet is first made at C, and then moved to B"
railway: railways/m.yaml
timetable: timetables/no-meet.csv
steps:
  - {wait: 90}
  - {by: TL, do: order_meet, order: "2", train: "12", meets: "11", place: B, moved_from: C, refused: KM-6}
  - {by: TL, do: order_meet, order: "1", train: "12", meets: "11", place: C}
  - {by: TL, do: order_meet, order: "2", train: "12", meets: "11", place: B, moved_from: C}
  - {by: B, do: set_reminder, train: "11", place: B}
  - {by: B, do: line_clear, train: "12", from: C, to: B, meet_secured: reminder}
  - {by: C, do: deliver_order, order: "2", train: "12", method: system}
  - {by: C, do: train_out, train: "12", from: C, to: B}
---
name: "3.1, figure 8: the planned place is unstaffed, so the meet moves to A"
railway: railways/m.yaml
timetable: timetables/meet-at-b.csv
steps:
  - {by: B, do: unstaff, place: B}
  - {by: TL, do: order_meet, order: "1", train: "12", meets: "11", place: B, refused: KM-6}
  - {by: A, do: line_clear, train: "12", from: C, to: A}
  - {by: C, do: train_out, train: "12", from: C, to: A, refused: KM-2}
  - {by: C, do: recall, what: clear, train: "12", from: C, to: A}
  - {by: TL, do: order_meet, order: "1", train: "12", meets: "11", place: A, moved_from: B}
  - {by: C, do: receipt_order, order: "1"}
  - {by: A, do: line_clear, train: "12", from: C, to: A, refused: KM-4}
  - {by: A, do: set_reminder, train: "11", place: A}
  - {by: A, do: line_clear, train: "12", from: C, to: A, meet_secured: reminder}
  - {by: C, do: deliver_order, order: "1", train: "12", method: system}
  - {by: C, do: train_out, train: "12", from: C, to: A}
  - {wait: 25}
  - {by: A, do: train_in, train: "12", from: C, to: A}
  - {by: C, do: line_clear, train: "11", from: A, to: C}
  - {by: A, do: train_out, train: "11", from: A, to: C, refused: ORD-3}
  - {by: A, do: deliver_order, order: "1", train: "11", method: system}
  - {by: A, do: train_out, train: "11", from: A, to: C}
---
name: A dropped meet holds until the driver has the order
railway: railways/m.yaml
steps:
  - {by: TL, do: drop_meet, order: "2", train: "12", meets: "11", place: C, refused: KM-6}
  - {by: TL, do: order_meet, order: "1", train: "12", meets: "11", place: C}
  - {by: C, do: deliver_order, order: "1", train: "12", method: system}
  - {by: TL, do: drop_meet, order: "2", train: "12", meets: "11", place: C}
  - {by: B, do: line_clear, train: "12", from: C, to: B}
  - {by: C, do: authority, train: "12", from: C, to: B, refused: KM-2}
  - {by: C, do: deliver_order, order: "2", train: "12", method: system}
  - {by: C, do: authority, train: "12", from: C, to: B}
---
name: A train does not meet itself
railway: railways/m.yaml
steps:
  - {by: TL, do: order_meet, order: "1", train: "12", meets: "12", place: B, refused: KM-6}
  - {by: TL, do: order_meet, order: "1", train: "12", meets: "11", place: B}
---
name: Only a reminder that is set is removed
railway: railways/m.yaml
steps:
  - {by: B, do: remove_reminder, train: "12", place: B, refused: GEN-4}
  - {by: B, do: set_reminder, train: "12", place: B}
  - {by: B, do: remove_reminder, train: "12", place: B}
---
name: An arrival from the wrong side does not satisfy an ordered meet
railway: railways/m.yaml
steps:
  - {by: TL, do: order_meet, order: "1", train: "12", meets: "11", place: B}
  - {by: B, do: deliver_order, order: "1", train: "12", method: system}
  - {by: B, do: line_clear, train: "11", from: C, to: B}
  - {by: C, do: train_out, train: "11", from: C, to: B}
  - {wait: 10}
  - {by: B, do: train_in, train: "11", from: C, to: B}
  - {by: A, do: line_clear, train: "12", from: B, to: A}
  - {by: B, do: authority, train: "12", from: B, to: A, refused: KM-2}
  - {by: B, do: recall, what: clear, train: "12", from: B, to: A}
  - {by: B, do: line_clear, train: "11", from: A, to: B}
  - {by: A, do: train_out, train: "11", from: A, to: B}
  - {wait: 10}
  - {by: B, do: train_in, train: "11", from: A, to: B}
  - {by: A, do: line_clear, train: "12", from: B, to: A}
  - {by: B, do: authority, train: "12", from: B, to: A}
---
name: An arrival hours before a meet was ordered does not satisfy it
railway: railways/m.yaml
steps:
  - {by: B, do: line_clear, train: "11", from: A, to: B}
  - {by: A, do: train_out, train: "11", from: A, to: B}
  - {wait: 10}
  - {by: B, do: train_in, train: "11", from: A, to: B}
  - {by: C, do: line_clear, train: "11", from: B, to: C}
  - {by: B, do: train_out, train: "11", from: B, to: C}
  - {wait: 10}
  - {by: C, do: train_in, train: "11", from: B, to: C}
  - {wait: 180}
  - {by: TL, do: order_meet, order: "1", train: "12", meets: "11", place: B}
  - {by: B, do: deliver_order, order: "1", train: "12", method: system}
  - {by: A, do: line_clear, train: "12", from: B, to: A}
  - {by: B, do: authority, train: "12", from: B, to: A, refused: KM-2}
  - {by: B, do: recall, what: clear, train: "12", from: B, to: A}
  - {by: B, do: line_clear, train: "11", from: A, to: B}
  - {by: A, do: train_out, train: "11", from: A, to: B}
  - {wait: 10}
  - {by: B, do: train_in, train: "11", from: A, to: B}
  - {by: A, do: line_clear, train: "12", from: B, to: A}
  - {by: B, do: authority, train: "12", from: B, to: A}
---
name: A train that still stands at the place satisfies a meet that is ordered later
railway: railways/m.yaml
steps:
  - {by: B, do: line_clear, train: "11", from: A, to: B}
  - {by: A, do: train_out, train: "11", from: A, to: B}
  - {wait: 10}
  - {by: B, do: train_in, train: "11", from: A, to: B}
  - {wait: 180}
  - {by: TL, do: order_meet, order: "1", train: "12", meets: "11", place: B}
  - {by: B, do: deliver_order, order: "1", train: "12", method: system}
  - {by: A, do: line_clear, train: "12", from: B, to: A}
  - {by: B, do: authority, train: "12", from: B, to: A}
---
name: A waiting train that is stabled and then let go still has its ordered meet
railway: railways/m.yaml
steps:
  - {by: TL, do: order_meet, order: "1", train: "12", meets: "11", place: B}
  - {by: B, do: deliver_order, order: "1", train: "12", method: system}
  - {by: B, do: line_clear, train: "12", from: C, to: B}
  - {by: C, do: train_out, train: "12", from: C, to: B}
  - {wait: 10}
  - {by: B, do: train_in, train: "12", from: C, to: B}
  - {by: B, do: stable, train: "12", place: B}
  - {by: B, do: deliver_order, order: "1", train: "12", method: system}
  - {by: A, do: line_clear, train: "12", from: B, to: A}
  - {by: B, do: authority, train: "12", from: B, to: A, refused: KM-2}
  - {by: B, do: recall, what: clear, train: "12", from: B, to: A}
  - {by: B, do: line_clear, train: "11", from: A, to: B}
  - {by: A, do: train_out, train: "11", from: A, to: B}
  - {wait: 10}
  - {by: B, do: train_in, train: "11", from: A, to: B}
  - {by: A, do: line_clear, train: "12", from: B, to: A}
  - {by: B, do: authority, train: "12", from: B, to: A}
---
name: A waiting train that is stabled and then let go still has its planned meet
railway: railways/m.yaml
timetable: timetables/meet-at-b.csv
steps:
  - {by: B, do: line_clear, train: "12", from: C, to: B}
  - {by: C, do: train_out, train: "12", from: C, to: B}
  - {wait: 14}
  - {by: B, do: train_in, train: "12", from: C, to: B}
  - {by: B, do: stable, train: "12", place: B}
  - {by: A, do: line_clear, train: "12", from: B, to: A}
  - {by: B, do: authority, train: "12", from: B, to: A, refused: KM-2}
---
name: A train that is stabled short of its ordered meet and then let go still has it
railway: railways/m.yaml
steps:
  - {by: TL, do: order_meet, order: "1", train: "12", meets: "11", place: B}
  - {by: B, do: deliver_order, order: "1", train: "12", method: system}
  - {by: C, do: line_clear, train: "12", from: D, to: C}
  - {by: D, do: train_out, train: "12", from: D, to: C}
  - {wait: 10}
  - {by: C, do: train_in, train: "12", from: D, to: C}
  - {by: C, do: stable, train: "12", place: C}
  - {by: B, do: line_clear, train: "12", from: C, to: B}
  - {by: C, do: train_out, train: "12", from: C, to: B}
  - {wait: 10}
  - {by: B, do: train_in, train: "12", from: C, to: B}
  - {by: B, do: deliver_order, order: "1", train: "12", method: system}
  - {by: A, do: line_clear, train: "12", from: B, to: A}
  - {by: B, do: authority, train: "12", from: B, to: A, refused: KM-2}
---
name: A recalled departure gets its ordered meet back
railway: railways/m.yaml
steps:
  - {by: TL, do: order_meet, order: "1", train: "12", meets: "11", place: B}
  - {by: B, do: deliver_order, order: "1", train: "12", method: system}
  - {by: B, do: line_clear, train: "11", from: A, to: B}
  - {by: A, do: train_out, train: "11", from: A, to: B}
  - {wait: 10}
  - {by: B, do: train_in, train: "11", from: A, to: B, as: in}
  - {by: A, do: line_clear, train: "12", from: B, to: A}
  - {by: B, do: train_out, train: "12", from: B, to: A}
  - {by: B, do: recall, what: out, train: "12", from: B, to: A}
  - {by: B, do: recall, what: clear, train: "12", from: B, to: A}
  - {by: B, do: withdraw, entry: in, reason: That was another train, as: withdrawn}
  - {by: TL, do: resolve_deviation, entry: withdrawn, reason: Train 12 is back at B}
  - {by: B, do: authority, train: "12", from: B, to: A, refused: KM-2}
---
name: A train that left against its meet and is brought back still has the meet
railway: railways/m.yaml
steps:
  - {by: TL, do: order_meet, order: "1", train: "12", meets: "11", place: B}
  - {by: B, do: deliver_order, order: "1", train: "12", method: system}
  - {by: A, do: line_clear, train: "12", from: B, to: A}
  - {by: B, do: train_out, train: "12", from: B, to: A, deviation: It left without authority, as: left}
  - {by: B, do: recall, what: out, train: "12", from: B, to: A}
  - {by: TL, do: resolve_deviation, entry: left, reason: Train 12 is back at B}
  - {by: B, do: authority, train: "12", from: B, to: A, refused: KM-2}
---
name: A new timetable does not take a meet from a train that has set out
railway: railways/m.yaml
timetable: timetables/meet-at-b.csv
steps:
  - {by: B, do: line_clear, train: "12", from: C, to: B}
  - {by: C, do: train_out, train: "12", from: C, to: B}
  - {wait: 5}
  - by: TL
    do: set_timetable
    timetable: {trains: [{train: "12", calls: [{place: C, departure: 480}, {place: A, arrival: 505}]}]}
  - {wait: 9}
  - {by: B, do: train_in, train: "12", from: C, to: B}
  - {by: A, do: line_clear, train: "12", from: B, to: A}
  - {by: B, do: authority, train: "12", from: B, to: A, refused: KM-2}
  - {by: TL, do: drop_meet, order: "1", train: "12", meets: "11", place: B}
  - {by: B, do: deliver_order, order: "1", train: "12", method: system}
  - {by: B, do: authority, train: "12", from: B, to: A}
---
name: A new timetable takes a meet from a train that has yet to set out
railway: railways/m.yaml
timetable: timetables/meet-at-c.csv
steps:
  - by: TL
    do: set_timetable
    timetable: {trains: [{train: "12", calls: [{place: C, departure: 510}, {place: A, arrival: 535}]}]}
  - {wait: 30}
  - {by: B, do: line_clear, train: "12", from: C, to: B}
  - {by: C, do: authority, train: "12", from: C, to: B}
---
name: Annulling an order that repeated a meet leaves the earlier order
railway: railways/m.yaml
steps:
  - {by: TL, do: order_meet, order: "1", train: "12", meets: "11", place: B}
  - {by: TL, do: order_meet, order: "2", train: "12", meets: "11", place: B}
  - {by: TL, do: annul_order, order: "3", annuls: "2"}
  - {by: B, do: deliver_order, order: "1", train: "12", method: system}
  - {by: A, do: line_clear, train: "12", from: B, to: A}
  - {by: B, do: authority, train: "12", from: B, to: A, refused: KM-2}
  - {by: TL, do: annul_order, order: "4", annuls: "1"}
  - {by: B, do: deliver_order, order: "4", train: "12", method: system}
  - {by: B, do: authority, train: "12", from: B, to: A}
---
name: Annulling the earlier of two orders for a meet leaves the later
railway: railways/m.yaml
steps:
  - {by: TL, do: order_meet, order: "1", train: "12", meets: "11", place: B}
  - {by: TL, do: order_meet, order: "2", train: "12", meets: "11", place: B}
  - {by: TL, do: annul_order, order: "3", annuls: "1"}
  - {by: B, do: deliver_order, order: "2", train: "12", method: system}
  - {by: A, do: line_clear, train: "12", from: B, to: A}
  - {by: B, do: authority, train: "12", from: B, to: A, refused: KM-2}
---
name: With no timetable a meet that is dropped before midnight needs the order after it
railway: railways/m.yaml
start: "2027-03-01T23:40:00+01:00"
steps:
  - {by: TL, do: order_meet, order: "1", train: "12", meets: "11", place: B}
  - {by: B, do: deliver_order, order: "1", train: "12", method: system}
  - {by: TL, do: drop_meet, order: "2", train: "12", meets: "11", place: B}
  - {wait: 30}
  - {by: A, do: line_clear, train: "12", from: B, to: A}
  - {by: B, do: authority, train: "12", from: B, to: A, refused: [KM-2, ORD-3]}
  - {by: B, do: deliver_order, order: "2", train: "12", method: system}
  - {by: B, do: authority, train: "12", from: B, to: A}
---
name: A train that calls twice waits only at the call where it has its meet
railway: railways/m.yaml
timetable: timetables/calls-twice.csv
steps:
  - {by: B, do: line_clear, train: "21", from: A, to: B}
  - {by: A, do: train_out, train: "21", from: A, to: B}
  - {wait: 10}
  - {by: B, do: train_in, train: "21", from: A, to: B}
  - {by: C, do: line_clear, train: "21", from: B, to: C}
  - {wait: 1}
  - {by: B, do: train_out, train: "21", from: B, to: C}
  - {wait: 14}
  - {by: C, do: train_in, train: "21", from: B, to: C}
  - {wait: 5}
  - {by: B, do: line_clear, train: "21", from: C, to: B}
  - {by: C, do: train_out, train: "21", from: C, to: B}
  - {wait: 14}
  - {by: B, do: train_in, train: "21", from: C, to: B}
  - {wait: 6}
  - {by: A, do: line_clear, train: "21", from: B, to: A}
  - {by: B, do: authority, train: "21", from: B, to: A, refused: KM-2}
  - {by: B, do: recall, what: clear, train: "21", from: B, to: A}
  - {by: B, do: line_clear, train: "23", from: A, to: B}
  - {by: A, do: train_out, train: "23", from: A, to: B}
  - {wait: 10}
  - {by: B, do: train_in, train: "23", from: A, to: B}
  - {by: A, do: line_clear, train: "21", from: B, to: A}
  - {by: B, do: authority, train: "21", from: B, to: A}
---
name: A withdrawn train in no longer satisfies a planned meet
railway: railways/m.yaml
timetable: timetables/meet-at-c.csv
steps:
  - {by: B, do: line_clear, train: "11", from: A, to: B}
  - {by: A, do: train_out, train: "11", from: A, to: B}
  - {wait: 10}
  - {by: B, do: train_in, train: "11", from: A, to: B}
  - {by: C, do: line_clear, train: "11", from: B, to: C}
  - {by: B, do: train_out, train: "11", from: B, to: C}
  - {wait: 20}
  - {by: C, do: train_in, train: "11", from: B, to: C, as: in}
  - {by: C, do: withdraw, entry: in, reason: That was another train}
  - {by: C, do: authority, train: "12", from: C, to: B, refused: KM-2}
  - {by: C, do: train_in, train: "11", from: B, to: C}
  - {by: B, do: line_clear, train: "12", from: C, to: B}
  - {by: C, do: authority, train: "12", from: C, to: B}
---
name: A withdrawn train in no longer satisfies an ordered meet
railway: railways/m.yaml
steps:
  - {by: TL, do: order_meet, order: "1", train: "12", meets: "11", place: B}
  - {by: B, do: deliver_order, order: "1", train: "12", method: system}
  - {by: B, do: line_clear, train: "11", from: A, to: B}
  - {by: A, do: train_out, train: "11", from: A, to: B}
  - {wait: 10}
  - {by: B, do: train_in, train: "11", from: A, to: B, as: in}
  - {by: B, do: withdraw, entry: in, reason: That was another train}
  - {by: B, do: recall, what: out, train: "11", from: A, to: B, oral: A}
  - {by: B, do: recall, what: clear, train: "11", from: A, to: B}
  - {by: A, do: line_clear, train: "12", from: B, to: A}
  - {by: B, do: authority, train: "12", from: B, to: A, refused: KM-2}
---
name: Annulling an order that repeated a planned meet leaves the planned one
railway: railways/m.yaml
timetable: timetables/meet-at-c.csv
steps:
  - {wait: 30}
  - {by: TL, do: order_meet, order: "1", train: "12", meets: "11", place: C}
  - {by: C, do: deliver_order, order: "1", train: "12", method: system}
  - {by: TL, do: annul_order, order: "2", annuls: "1"}
  - {by: C, do: deliver_order, order: "2", train: "12", method: system}
  - {by: B, do: line_clear, train: "12", from: C, to: B}
  - {by: C, do: authority, train: "12", from: C, to: B, refused: KM-2}
---
name: A meet that is moved back while the train is out holds it when its train out is recalled
railway: railways/m.yaml
steps:
  - {by: TL, do: order_meet, order: "1", train: "1", meets: "2", place: B}
  - {by: TL, do: order_meet, order: "2", train: "1", meets: "2", place: C, moved_from: B}
  - {by: C, do: deliver_order, order: "2", train: "2", method: system}
  - {by: C, do: line_clear, train: "1", from: B, to: C, meet_secured: ordered}
  - {by: B, do: deliver_order, order: "2", train: "1", method: system}
  - {by: B, do: train_out, train: "1", from: B, to: C}
  - {by: TL, do: order_meet, order: "3", train: "1", meets: "2", place: B, moved_from: C}
  - {by: B, do: recall, what: out, train: "1", from: B, to: C}
  - {by: B, do: train_out, train: "1", from: B, to: C, refused: KM-2}
---
name: A train that has come and ended does not count for a meet once the next of its number is on its way
railway: railways/m.yaml
steps:
  - {by: B, do: line_clear, train: "2", from: C, to: B}
  - {by: C, do: train_out, train: "2", from: C, to: B}
  - {wait: 15}
  - {by: B, do: train_in, train: "2", from: C, to: B}
  - {by: C, do: line_clear, train: "2", from: D, to: C}
  - {by: TL, do: order_meet, order: "1", train: "1", meets: "2", place: B}
  - {by: B, do: deliver_order, order: "1", train: "1", method: system}
  - {by: C, do: line_clear, train: "1", from: B, to: C, meet_secured: ordered}
  - {by: B, do: authority, train: "1", from: B, to: C, refused: KM-2}
---
name: A late train that stands at the place does not count for a meet when the next day's is near
railway: railways/m.yaml
timetable: timetables/no-meet.csv
steps:
  - {wait: 960}
  - {by: B, do: line_clear, train: "12", from: C, to: B}
  - {by: C, do: train_out, train: "12", from: C, to: B}
  - {wait: 15}
  - {by: B, do: train_in, train: "12", from: C, to: B}
  - {by: A, do: line_clear, train: "12", from: B, to: A}
  - {wait: 480}
  - {by: TL, do: order_meet, order: "1", train: "1", meets: "12", place: B}
  - {by: B, do: deliver_order, order: "1", train: "1", method: system}
  - {by: C, do: line_clear, train: "1", from: B, to: C, meet_secured: ordered}
  - {by: B, do: authority, train: "1", from: B, to: C, refused: KM-2}
---
name: A return train keeps its planned meet at a place that has been left unstaffed
railway: railways/m.yaml
timetable: timetables/turnback-meet.csv
steps:
  - {by: B, do: unstaff, place: B, consulted: true}
  - {by: C, do: unstaff, place: C, consulted: true}
  - {by: A, do: line_clear, train: "11", from: D, to: A, turnback: B, return_train: "12"}
  - {by: D, do: train_out, train: "11", from: D, to: A}
  - {wait: 25}
  - {by: D, do: arrival_report, train: "11", place: B}
  - {by: D, do: authority, train: "12", from: B, to: D, refused: KM-2}
  - {by: TL, do: drop_meet, order: "1", train: "12", meets: "13", place: C}
  - {by: D, do: deliver_order, order: "1", train: "12", method: system}
  - {by: D, do: authority, train: "12", from: B, to: D}
---
name: An old train in that is written anew does not release a meet with the next of the number
railway: railways/m.yaml
steps:
  - {by: B, do: line_clear, train: "2", from: C, to: B}
  - {by: C, do: train_out, train: "2", from: C, to: B}
  - {wait: 15}
  - {by: B, do: train_in, train: "2", from: C, to: B, as: first}
  - {by: B, do: stable, train: "2", place: B}
  - {wait: 300}
  - {by: C, do: line_clear, train: "2", from: D, to: C}
  - {by: D, do: train_out, train: "2", from: D, to: C}
  - {wait: 15}
  - {by: C, do: train_in, train: "2", from: D, to: C}
  - {by: B, do: withdraw, entry: first, reason: A wagon is missing, as: w}
  - {by: TL, do: order_meet, order: "1", train: "1", meets: "2", place: B}
  - {by: B, do: deliver_order, order: "1", train: "1", method: system}
  - {by: B, do: train_in, train: "2", from: C, to: B}
  - {by: C, do: line_clear, train: "1", from: B, to: C, meet_secured: ordered}
  - {by: B, do: authority, train: "1", from: B, to: C, refused: KM-2}
---
name: A meet is met by a train that stands there, though it has a clear further on
railway: railways/m.yaml
steps:
  - {by: C, do: line_clear, train: "2", from: D, to: C}
  - {by: D, do: train_out, train: "2", from: D, to: C}
  - {by: C, do: line_clear, train: "1", from: B, to: C}
  - {by: B, do: train_out, train: "1", from: B, to: C}
  - {wait: 15}
  - {by: C, do: train_in, train: "2", from: D, to: C}
  - {by: A, do: line_clear, train: "2", from: B, to: A}
  - {by: TL, do: order_meet, order: "1", train: "1", meets: "2", place: C}
  - {by: C, do: deliver_order, order: "1", train: "1", method: system}
  - {by: C, do: train_in, train: "1", from: B, to: C}
  - {by: D, do: line_clear, train: "1", from: C, to: D, meet_secured: ordered}
  - {by: C, do: authority, train: "1", from: C, to: D}
---
name: A new timetable does not take a meet from a train that has stood for days
railway: railways/m.yaml
timetable: timetables/meet-at-b.csv
steps:
  - {by: B, do: line_clear, train: "12", from: C, to: B}
  - {by: C, do: train_out, train: "12", from: C, to: B}
  - {wait: 14}
  - {by: B, do: train_in, train: "12", from: C, to: B}
  - {wait: 2880}
  - by: TL
    do: set_timetable
    timetable: {trains: [{train: "12", calls: [{place: C, departure: 480}, {place: A, arrival: 505}]}]}
  - {by: A, do: line_clear, train: "12", from: B, to: A, day: "2027-03-01"}
  - {by: B, do: authority, train: "12", from: B, to: A, day: "2027-03-01", refused: KM-2}
---
name: A return train that has stood for days is freed from its meet as the day's run
railway: railways/m.yaml
timetable: timetables/turnback-meet.csv
steps:
  - {by: B, do: unstaff, place: B, consulted: true}
  - {by: C, do: unstaff, place: C, consulted: true}
  - {by: A, do: line_clear, train: "11", from: D, to: A, turnback: B, return_train: "12"}
  - {by: D, do: train_out, train: "11", from: D, to: A}
  - {by: D, do: arrival_report, train: "11", place: B}
  - {wait: 2900}
  - {by: TL, do: drop_meet, order: "1", train: "12", meets: "13", place: C}
  - {by: D, do: deliver_order, order: "1", train: "12", method: system}
  - {by: D, do: authority, train: "12", from: B, to: D, day: "2027-03-01", refused: KM-2}
  - {by: D, do: authority, train: "12", from: B, to: D}
---
name: A meet is dropped for the day that is stated, and the present day's run keeps it
railway: railways/m.yaml
timetable: timetables/turnback-meet.csv
steps:
  - {by: B, do: unstaff, place: B, consulted: true}
  - {by: C, do: unstaff, place: C, consulted: true}
  - {by: A, do: line_clear, train: "11", from: D, to: A, turnback: B, return_train: "12"}
  - {by: D, do: train_out, train: "11", from: D, to: A}
  - {by: D, do: arrival_report, train: "11", place: B}
  - {wait: 2900}
  - {by: TL, do: drop_meet, order: "1", train: "12", meets: "13", place: C, day: "2026-03-01", refused: GEN-4}
  - {by: TL, do: drop_meet, order: "1", train: "12", meets: "13", place: C, day: "2027-03-01", confirmed: false, refused: GEN-8}
  - {by: TL, do: drop_meet, order: "1", train: "12", meets: "13", place: C, day: "2027-03-01"}
  - {by: D, do: authority, train: "12", from: B, to: D, day: "2027-03-01", refused: KM-2}
  - {by: D, do: deliver_order, order: "1", train: "12", method: system, day: "2027-03-01"}
  - {by: D, do: authority, train: "12", from: B, to: D, refused: KM-2}
  - {by: D, do: authority, train: "12", from: B, to: D, day: "2027-03-01"}
---
name: A meet that is ordered for today is not dropped for yesterday
railway: railways/m.yaml
timetable: timetables/no-meet.csv
steps:
  - {by: B, do: line_clear, train: "11", from: A, to: B}
  - {by: A, do: train_out, train: "11", from: A, to: B}
  - {by: B, do: train_in, train: "11", from: A, to: B}
  - {wait: 1440}
  - {by: B, do: line_clear, train: "11", from: A, to: B, day: "2027-03-02"}
  - {by: A, do: train_out, train: "11", from: A, to: B, day: "2027-03-02"}
  - {by: B, do: train_in, train: "11", from: A, to: B}
  - {wait: 11}
  - {by: TL, do: order_meet, order: "1", train: "11", meets: "14", place: B}
  - {by: B, do: receipt_order, order: "1"}
  - {by: B, do: deliver_order, order: "1", train: "11", method: system}
  - {by: TL, do: drop_meet, order: "2", train: "11", meets: "14", place: B, day: "2027-03-01", refused: KM-6}
---
name: A meet that is ordered for today is not dropped for tomorrow
railway: railways/m.yaml
timetable: timetables/no-meet.csv
steps:
  - {by: TL, do: order_meet, order: "1", train: "11", meets: "14", place: B}
  - {by: B, do: receipt_order, order: "1"}
  - {by: A, do: deliver_order, order: "1", train: "11", method: system}
  - {by: B, do: line_clear, train: "11", from: A, to: B}
  - {by: A, do: train_out, train: "11", from: A, to: B}
  - {by: B, do: train_in, train: "11", from: A, to: B}
  - {by: TL, do: drop_meet, order: "2", train: "11", meets: "14", place: B, day: "2027-03-02", refused: KM-6}
  - {by: TL, do: drop_meet, order: "2", train: "11", meets: "14", place: B, day: "2027-03-01"}
---
name: A meet that holds a later day's train is dropped without a day
railway: railways/m.yaml
timetable: timetables/no-meet.csv
steps:
  - {by: TL, do: order_meet, order: "1", train: "11", meets: "14", place: B}
  - {by: B, do: receipt_order, order: "1"}
  - {wait: 1440}
  - {by: A, do: deliver_order, order: "1", train: "11", method: system}
  - {by: B, do: line_clear, train: "11", from: A, to: B}
  - {by: A, do: train_out, train: "11", from: A, to: B}
  - {by: B, do: train_in, train: "11", from: A, to: B}
  - {wait: 11}
  - {by: C, do: line_clear, train: "11", from: B, to: C}
  - {by: B, do: authority, train: "11", from: B, to: C, refused: KM-2}
  - {by: TL, do: drop_meet, order: "2", train: "11", meets: "14", place: B, day: "2027-03-02", refused: KM-6}
  - {by: TL, do: drop_meet, order: "2", train: "11", meets: "14", place: B}
