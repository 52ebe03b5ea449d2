# A run is a number and a day. Orders and cancellations hang on it, however late it is.
---
name: A cancelled run that is 13 hours late is still cancelled
railway: railways/m.yaml
timetable: timetables/no-meet.csv
steps:
  - {by: TL, do: cancel_train, order: "1", train: "11", from: A, to: C, date: "2027-03-01"}
  - {wait: 780}
  - {by: B, do: line_clear, train: "11", from: A, to: B, refused: ORD-4}
  - {wait: 660}
  - {by: B, do: line_clear, train: "11", from: A, to: B}
---
name: An order delivered to a run that sets out 14 hours late still counts
railway: railways/m.yaml
timetable: timetables/no-meet.csv
steps:
  - {by: TL, do: issue_order, order: "1", kind: speed, from: A, to: B, speed: 40}
  - {by: A, do: deliver_order, order: "1", train: "11", method: system}
  - {wait: 840}
  - {by: B, do: line_clear, train: "11", from: A, to: B}
  - {by: A, do: authority, train: "11", from: A, to: B}
---
name: An order given to yesterday's unfinished run does not count for today's
railway: railways/m.yaml
timetable: timetables/no-meet.csv
steps:
  - {by: TL, do: issue_order, order: "1", kind: speed, from: B, to: C, speed: 40, excluded: [B]}
  - {by: B, do: deliver_order, order: "1", train: "11", method: system}
  - {by: B, do: line_clear, train: "11", from: A, to: B}
  - {by: A, do: train_out, train: "11", from: A, to: B}
  - {wait: 10}
  - {by: B, do: train_in, train: "11", from: A, to: B}
  - {wait: 1430}
  - {by: B, do: line_clear, train: "11", from: A, to: B}
  - {by: A, do: train_out, train: "11", from: A, to: B}
  - {wait: 10}
  - {by: B, do: train_in, train: "11", from: A, to: B}
  - {by: C, do: line_clear, train: "11", from: B, to: C}
  - {by: B, do: authority, train: "11", from: B, to: C, refused: ORD-3}
  - {by: B, do: deliver_order, order: "1", train: "11", method: system}
  - {by: B, do: authority, train: "11", from: B, to: C}
---
name: An order given to a run that never set out does not count for the next day's
railway: railways/m.yaml
timetable: timetables/no-meet.csv
steps:
  - {by: TL, do: issue_order, order: "1", kind: speed, from: A, to: B, speed: 40}
  - {by: A, do: deliver_order, order: "1", train: "11", method: system}
  - {wait: 1440}
  - {by: B, do: line_clear, train: "11", from: A, to: B}
  - {by: A, do: authority, train: "11", from: A, to: B, refused: ORD-3}
  - {by: A, do: deliver_order, order: "1", train: "11", method: system}
  - {by: A, do: authority, train: "11", from: A, to: B}
---
name: With no timetable a train keeps its orders from place to place
railway: railways/m.yaml
steps:
  - {by: TL, do: issue_order, order: "1", kind: speed, from: C, to: D, speed: 40}
  - {by: C, do: deliver_order, order: "1", train: "1", method: system}
  - {by: B, do: line_clear, train: "1", from: A, to: B}
  - {by: A, do: train_out, train: "1", from: A, to: B}
  - {wait: 10}
  - {by: B, do: train_in, train: "1", from: A, to: B}
  - {by: C, do: line_clear, train: "1", from: B, to: C}
  - {by: B, do: train_out, train: "1", from: B, to: C}
  - {wait: 10}
  - {by: C, do: train_in, train: "1", from: B, to: C}
  - {by: D, do: line_clear, train: "1", from: C, to: D}
  - {by: C, do: authority, train: "1", from: C, to: D}
---
name: With no timetable a train that starts again elsewhere needs its orders again
railway: railways/m.yaml
steps:
  - {by: TL, do: issue_order, order: "1", kind: speed, from: C, to: D, speed: 40}
  - {by: C, do: deliver_order, order: "1", train: "1", method: system}
  - {by: B, do: line_clear, train: "1", from: A, to: B}
  - {by: A, do: train_out, train: "1", from: A, to: B}
  - {wait: 10}
  - {by: B, do: train_in, train: "1", from: A, to: B}
  - {by: D, do: line_clear, train: "1", from: C, to: D}
  - {by: C, do: authority, train: "1", from: C, to: D, refused: ORD-3}
  - {by: C, do: deliver_order, order: "1", train: "1", method: system}
  - {by: C, do: authority, train: "1", from: C, to: D}
---
name: With no timetable a train that turns back needs its orders again
railway: railways/m.yaml
steps:
  - {by: TL, do: issue_order, order: "1", kind: speed, from: A, to: B, speed: 40}
  - {by: A, do: deliver_order, order: "1", train: "1", method: system}
  - {by: B, do: line_clear, train: "1", from: A, to: B}
  - {by: A, do: train_out, train: "1", from: A, to: B}
  - {wait: 10}
  - {by: B, do: train_in, train: "1", from: A, to: B}
  - {by: A, do: line_clear, train: "1", from: B, to: A}
  - {by: B, do: authority, train: "1", from: B, to: A, refused: ORD-3}
---
name: With no timetable an order waits twelve hours for its train
railway: railways/m.yaml
steps:
  - {by: TL, do: issue_order, order: "1", kind: speed, from: A, to: B, speed: 40}
  - {by: A, do: deliver_order, order: "1", train: "1", method: system}
  - {wait: 721}
  - {by: B, do: line_clear, train: "1", from: A, to: B}
  - {by: A, do: authority, train: "1", from: A, to: B, refused: ORD-3}
  - {by: A, do: deliver_order, order: "1", train: "1", method: system}
  - {by: A, do: authority, train: "1", from: A, to: B}
---
name: A delivery survives the recall of the first departure
railway: railways/m.yaml
timetable: timetables/no-meet.csv
steps:
  - {by: TL, do: issue_order, order: "1", kind: speed, from: A, to: B, speed: 40}
  - {by: A, do: deliver_order, order: "1", train: "11", method: system}
  - {by: B, do: line_clear, train: "11", from: A, to: B}
  - {by: A, do: train_out, train: "11", from: A, to: B}
  - {by: A, do: recall, what: out, train: "11", from: A, to: B}
  - {by: A, do: train_out, train: "11", from: A, to: B}
---
name: With no timetable too, a delivery survives the recall of the first departure
railway: railways/hs.yaml
steps:
  - {by: TL, do: issue_order, order: "1", kind: speed, from: A, to: B, speed: 40}
  - {by: A, do: deliver_order, order: "1", train: "1", method: system}
  - {by: A, do: depart, train: "1", from: A, to: B}
  - {by: A, do: recall, what: out, train: "1", from: A, to: B}
  - {by: A, do: depart, train: "1", from: A, to: B}
---
name: The day names a run that is 23 hours late
railway: railways/m.yaml
timetable: timetables/no-meet.csv
steps:
  - {by: TL, do: cancel_train, order: "1", train: "11", from: A, to: C, date: "2027-03-02"}
  - {wait: 1380}
  - {by: B, do: line_clear, train: "11", from: A, to: B, refused: ORD-4}
  - {by: B, do: line_clear, train: "11", from: A, to: B, day: "2027-03-01"}
  - {by: A, do: train_out, train: "11", from: A, to: B, doubted: none}
  - {wait: 10}
  - {by: B, do: train_in, train: "11", from: A, to: B, doubted: none}
  - {by: C, do: line_clear, train: "11", from: B, to: C}
  - {by: B, do: train_out, train: "11", from: B, to: C}
---
name: A run that is 23 hours late is given its orders by its day
railway: railways/m.yaml
timetable: timetables/no-meet.csv
steps:
  - {by: TL, do: issue_order, order: "1", kind: speed, from: A, to: B, speed: 40}
  - {wait: 1380}
  - {by: B, do: line_clear, train: "11", from: A, to: B, day: "2027-03-01"}
  - {by: A, do: deliver_order, order: "1", train: "11", day: "2027-03-02", method: system}
  - {by: A, do: authority, train: "11", from: A, to: B, refused: ORD-3}
  - {by: A, do: deliver_order, order: "1", train: "11", day: "2027-03-01", method: system}
  - {by: A, do: authority, train: "11", from: A, to: B}
---
name: The day on a clear that was left standing does not stick to the next day's train
railway: railways/m.yaml
timetable: timetables/no-meet.csv
steps:
  - {by: TL, do: issue_order, order: "1", kind: speed, from: A, to: B, speed: 40}
  - {by: A, do: deliver_order, order: "1", train: "11", method: system}
  - {by: B, do: line_clear, train: "11", from: A, to: B, day: "2027-03-01"}
  - {wait: 1440}
  - {by: A, do: authority, train: "11", from: A, to: B, refused: ORD-3}
  - {by: A, do: deliver_order, order: "1", train: "11", method: system}
  - {by: A, do: authority, train: "11", from: A, to: B}
---
name: An annulment is owed only by the journey that got the order
railway: railways/m.yaml
timetable: timetables/no-meet.csv
steps:
  - {by: TL, do: issue_order, order: "1", kind: speed, from: A, to: B, speed: 40}
  - {by: A, do: deliver_order, order: "1", train: "11", method: system}
  - {by: TL, do: annul_order, order: "2", annuls: "1"}
  - {by: B, do: line_clear, train: "11", from: A, to: B}
  - {by: A, do: authority, train: "11", from: A, to: B, refused: ORD-6}
  - {by: B, do: recall, what: clear, train: "11", from: A, to: B}
  - {wait: 1440}
  - {by: B, do: line_clear, train: "11", from: A, to: B}
  - {by: A, do: authority, train: "11", from: A, to: B}
---
name: A train that has run the stretch owes no annulment on its next journey
railway: railways/m.yaml
steps:
  - {by: TL, do: issue_order, order: "1", kind: speed, from: A, to: B, speed: 40}
  - {by: A, do: deliver_order, order: "1", train: "1", method: system}
  - {by: B, do: line_clear, train: "1", from: A, to: B}
  - {by: A, do: train_out, train: "1", from: A, to: B}
  - {wait: 10}
  - {by: B, do: train_in, train: "1", from: A, to: B}
  - {by: TL, do: annul_order, order: "2", annuls: "1"}
  - {by: B, do: line_clear, train: "1", from: A, to: B}
  - {by: A, do: authority, train: "1", from: A, to: B}
---
name: A cancellation for tomorrow drops tomorrow's meet once the driver has it
railway: railways/m.yaml
timetable: timetables/meet-at-c.csv
steps:
  - {by: TL, do: cancel_train, order: "1", train: "11", from: A, to: C, date: "2027-03-02"}
  - {wait: 1470}
  - {by: B, do: line_clear, train: "12", from: C, to: B}
  - {by: C, do: authority, train: "12", from: C, to: B, refused: [KM-2, ORD-3]}
  - {by: C, do: deliver_order, order: "1", train: "12", method: system}
  - {by: C, do: authority, train: "12", from: C, to: B}
---
name: A cancellation for tomorrow does not drop today's meet
railway: railways/m.yaml
timetable: timetables/meet-at-c.csv
steps:
  - {by: TL, do: cancel_train, order: "1", train: "11", from: A, to: C, date: "2027-03-02"}
  - {wait: 30}
  - {by: C, do: deliver_order, order: "1", train: "12", method: system}
  - {by: B, do: line_clear, train: "12", from: C, to: B}
  - {by: C, do: authority, train: "12", from: C, to: B, refused: KM-2}
---
name: Two trains with one number are not out at once
railway: railways/m.yaml
steps:
  - {by: B, do: line_clear, train: "1", from: A, to: B}
  - {by: A, do: train_out, train: "1", from: A, to: B}
  - {by: D, do: line_clear, train: "1", from: C, to: D}
  - {by: C, do: train_out, train: "1", from: C, to: D, refused: TAM-15}
  - {by: B, do: train_in, train: "1", from: A, to: B}
  - {by: C, do: train_out, train: "1", from: C, to: D}
---
name: A train that is planned out and back is given its order again for the way back
railway: railways/m.yaml
timetable: timetables/calls-twice.csv
steps:
  - {by: TL, do: issue_order, order: "1", kind: speed, from: B, to: C, speed: 40, excluded: [B]}
  - {by: B, do: line_clear, train: "21", from: A, to: B}
  - {by: A, do: train_out, train: "21", from: A, to: B}
  - {wait: 11}
  - {by: B, do: train_in, train: "21", from: A, to: B}
  - {by: B, do: deliver_order, order: "1", train: "21", method: system}
  - {by: C, do: line_clear, train: "21", from: B, to: C}
  - {by: B, do: train_out, train: "21", from: B, to: C}
  - {wait: 19}
  - {by: C, do: train_in, train: "21", from: B, to: C}
  - {by: B, do: line_clear, train: "21", from: C, to: B}
  - {by: C, do: authority, train: "21", from: C, to: B, refused: ORD-3}
  - {by: C, do: deliver_order, order: "1", train: "21", method: system}
  - {by: C, do: authority, train: "21", from: C, to: B}
---
name: A run that is cancelled on its way is still cancelled the next morning
railway: railways/m.yaml
timetable: timetables/no-meet.csv
steps:
  - {by: B, do: line_clear, train: "11", from: A, to: B}
  - {by: A, do: train_out, train: "11", from: A, to: B}
  - {wait: 10}
  - {by: B, do: train_in, train: "11", from: A, to: B}
  - {by: TL, do: cancel_train, order: "1", train: "11", from: B, to: C, date: "2027-03-01"}
  - {wait: 1300}
  - {by: C, do: line_clear, train: "11", from: B, to: C, refused: ORD-4}
---
name: An order given to yesterday's late run, named on its clear, does not count for today's
railway: railways/m.yaml
timetable: timetables/no-meet.csv
steps:
  - {by: TL, do: issue_order, order: "1", kind: speed, from: A, to: B, speed: 40}
  - {wait: 1380}
  - {by: B, do: line_clear, train: "11", from: A, to: B, day: "2027-03-01"}
  - {by: A, do: deliver_order, order: "1", train: "11", method: system}
  - {by: A, do: deliver_order, order: "1", train: "11", day: "2027-03-01", method: system}
  - {by: A, do: train_out, train: "11", from: A, to: B}
  - {wait: 10}
  - {by: B, do: train_in, train: "11", from: A, to: B}
  - {by: B, do: stable, train: "11", place: B}
  - {wait: 50}
  - {by: B, do: line_clear, train: "11", from: A, to: B}
  - {by: A, do: authority, train: "11", from: A, to: B, refused: ORD-3}
---
name: An order goes to the run that the clear has named
railway: railways/m.yaml
timetable: timetables/no-meet.csv
steps:
  - {by: TL, do: issue_order, order: "1", kind: speed, from: A, to: B, speed: 40}
  - {wait: 1380}
  - {by: B, do: line_clear, train: "11", from: A, to: B, day: "2027-03-01"}
  - {by: A, do: deliver_order, order: "1", train: "11", method: system}
  - {by: A, do: authority, train: "11", from: A, to: B}
---
name: With no timetable a train that turns back can be given its orders again
railway: railways/m.yaml
steps:
  - {by: TL, do: issue_order, order: "1", kind: speed, from: A, to: B, speed: 40}
  - {by: A, do: deliver_order, order: "1", train: "1", method: system}
  - {by: B, do: line_clear, train: "1", from: A, to: B}
  - {by: A, do: train_out, train: "1", from: A, to: B}
  - {wait: 10}
  - {by: B, do: train_in, train: "1", from: A, to: B}
  - {by: A, do: line_clear, train: "1", from: B, to: A}
  - {by: B, do: authority, train: "1", from: B, to: A, refused: ORD-3}
  - {by: B, do: deliver_order, order: "1", train: "1", method: system}
  - {by: B, do: authority, train: "1", from: B, to: A}
---
name: A train with no plan that turns back can be given its meet order
railway: railways/m.yaml
steps:
  - {by: B, do: line_clear, train: "12", from: A, to: B}
  - {by: A, do: train_out, train: "12", from: A, to: B}
  - {wait: 10}
  - {by: B, do: train_in, train: "12", from: A, to: B}
  - {by: TL, do: order_meet, order: "1", train: "12", meets: "11", place: B}
  - {by: B, do: deliver_order, order: "1", train: "12", method: system}
  - {by: B, do: line_clear, train: "11", from: A, to: B}
  - {by: A, do: train_out, train: "11", from: A, to: B}
  - {wait: 10}
  - {by: B, do: train_in, train: "11", from: A, to: B}
  - {by: A, do: line_clear, train: "12", from: B, to: A}
  - {by: B, do: authority, train: "12", from: B, to: A}
---
name: A planned train that turns short can be given its order
railway: railways/m.yaml
timetable: timetables/no-meet.csv
steps:
  - {by: TL, do: issue_order, order: "1", kind: speed, from: A, to: B, speed: 40}
  - {by: A, do: deliver_order, order: "1", train: "11", method: system}
  - {by: B, do: line_clear, train: "11", from: A, to: B}
  - {by: A, do: train_out, train: "11", from: A, to: B}
  - {wait: 10}
  - {by: B, do: train_in, train: "11", from: A, to: B}
  - {by: A, do: line_clear, train: "11", from: B, to: A}
  - {by: B, do: deliver_order, order: "1", train: "11", method: system}
  - {by: B, do: authority, train: "11", from: B, to: A}
---
name: A wrong day does not take a train from its meet, nor let a cancelled one run
railway: railways/m.yaml
timetable: timetables/meet-at-c.csv
steps:
  - {wait: 30}
  - {by: B, do: line_clear, train: "12", from: C, to: B}
  - {by: C, do: authority, train: "12", from: C, to: B, day: "2026-03-01", refused: GEN-4}
  - {by: C, do: authority, train: "12", from: C, to: B, day: "2027-03-02", confirmed: false, refused: GEN-8}
  - {by: C, do: authority, train: "12", from: C, to: B, day: "2027-03-01", refused: KM-2}
  - {by: TL, do: cancel_train, order: "1", train: "11", from: A, to: C, date: "2027-03-01"}
  - {by: B, do: line_clear, train: "11", from: A, to: B, day: "2027-02-28", refused: GEN-4}
