# Old orders leave the state. None may free a train by doing so.
name: A train that is left standing for a week is still cancelled
railway: railways/m.yaml
timetable: timetables/no-meet.csv
steps:
  - {by: B, do: line_clear, train: "11", from: A, to: B}
  - {by: A, do: train_out, train: "11", from: A, to: B}
  - {by: B, do: train_in, train: "11", from: A, to: B}
  - {by: TL, do: cancel_train, order: "1", train: "11", from: B, to: C, date: "2027-03-01"}
  - {by: B, do: receipt_order, order: "1"}
  - {by: C, do: receipt_order, order: "1"}
  - {wait: 7200}
  - {by: TL, do: issue_order, order: "2", kind: speed, from: C, to: D, speed: 40}
  - {wait: 1440}
  - {by: TL, do: issue_order, order: "3", kind: speed, from: C, to: D, speed: 40}
  - {wait: 1440}
  - {by: TL, do: issue_order, order: "4", kind: speed, from: C, to: D, speed: 40}
  - {by: C, do: line_clear, train: "11", from: B, to: C, day: "2027-03-01", refused: ORD-4}
  - {by: TL, do: annul_order, order: "5", annuls: "1"}
  - {by: C, do: line_clear, train: "11", from: B, to: C, day: "2027-03-01"}
---
name: A run is cancelled for as long as its day can be stated
railway: railways/m.yaml
timetable: timetables/no-meet.csv
steps:
  - {by: TL, do: cancel_train, order: "1", train: "11", from: A, to: B, date: "2027-03-01"}
  - {by: A, do: receipt_order, order: "1"}
  - {by: B, do: receipt_order, order: "1"}
  - {wait: 2880}
  - {by: TL, do: issue_order, order: "2", kind: speed, from: C, to: D, speed: 40}
  - {wait: 1440}
  - {by: TL, do: issue_order, order: "3", kind: speed, from: C, to: D, speed: 40}
  - {wait: 1440}
  - {by: TL, do: issue_order, order: "4", kind: speed, from: C, to: D, speed: 40}
  - {by: B, do: line_clear, train: "11", from: A, to: B, day: "2027-03-01", refused: ORD-4}
  - {wait: 1440}
  - {by: TL, do: issue_order, order: "5", kind: speed, from: C, to: D, speed: 40}
  - {by: B, do: line_clear, train: "11", from: A, to: B, day: "2027-03-01", refused: GEN-4}
---
name: An extra train that is left standing for a week still waits for the meet in its plan
railway: railways/m.yaml
timetable: timetables/no-meet.csv
steps:
  - by: TL
    do: extra_train
    order: "1"
    train: "13"
    from: A
    to: C
    timetable:
      - {place: A, departure: "09:25"}
      - {place: B, arrival: "09:35", departure: "09:46"}
      - {place: C, arrival: "10:00"}
  - {by: A, do: receipt_order, order: "1"}
  - {by: B, do: receipt_order, order: "1"}
  - {by: C, do: receipt_order, order: "1"}
  - {wait: 85}
  - {by: B, do: line_clear, train: "13", from: A, to: B}
  - {by: A, do: train_out, train: "13", from: A, to: B}
  - {by: B, do: train_in, train: "13", from: A, to: B}
  - {wait: 7200}
  - {by: TL, do: issue_order, order: "2", kind: speed, from: C, to: D, speed: 40}
  - {wait: 1440}
  - {by: TL, do: issue_order, order: "3", kind: speed, from: C, to: D, speed: 40}
  - {wait: 1440}
  - {by: TL, do: issue_order, order: "4", kind: speed, from: C, to: D, speed: 40}
  - {by: C, do: line_clear, train: "13", from: B, to: C}
  - {by: B, do: authority, train: "13", from: B, to: C, refused: KM-1}
---
name: A cancelled extra train left standing is still cancelled
railway: railways/m.yaml
steps:
  - {by: TL, do: extra_train, order: "1", train: "13", from: A, to: C, timetable: [{place: A, departure: "08:30"}, {place: B, arrival: "08:40", departure: "08:41"}, {place: C, arrival: "08:55"}]}
  - {by: A, do: receipt_order, order: "1"}
  - {by: B, do: receipt_order, order: "1"}
  - {by: C, do: receipt_order, order: "1"}
  - {wait: 30}
  - {by: B, do: line_clear, train: "13", from: A, to: B}
  - {by: A, do: train_out, train: "13", from: A, to: B}
  - {by: B, do: train_in, train: "13", from: A, to: B}
  - {by: TL, do: cancel_train, order: "2", train: "13", from: B, to: C, date: "2027-03-01"}
  - {by: B, do: receipt_order, order: "2"}
  - {by: C, do: receipt_order, order: "2"}
  - {wait: 7200}
  - {by: TL, do: issue_order, order: "91", kind: speed, from: D, to: X, speed: 40}
  - {wait: 1440}
  - {by: TL, do: issue_order, order: "92", kind: speed, from: D, to: X, speed: 40}
  - {wait: 1440}
  - {by: TL, do: issue_order, order: "93", kind: speed, from: D, to: X, speed: 40}
  - {by: C, do: line_clear, train: "13", from: B, to: C, refused: ORD-4}
---
name: An extra train whose meet is moved waits for the order
railway: railways/m.yaml
timetable: timetables/no-meet.csv
steps:
  - {by: TL, do: extra_train, order: "1", train: "13", from: A, to: C, timetable: [{place: A, departure: "09:25"}, {place: B, arrival: "09:35", departure: "09:46"}, {place: C, arrival: "10:00"}]}
  - {by: A, do: receipt_order, order: "1"}
  - {by: B, do: receipt_order, order: "1"}
  - {by: C, do: receipt_order, order: "1"}
  - {wait: 85}
  - {by: B, do: line_clear, train: "13", from: A, to: B}
  - {by: A, do: train_out, train: "13", from: A, to: B}
  - {by: B, do: train_in, train: "13", from: A, to: B}
  - {by: TL, do: order_meet, order: "2", train: "13", meets: "12", place: C, moved_from: B}
  - {by: B, do: receipt_order, order: "2"}
  - {by: C, do: receipt_order, order: "2"}
  - {wait: 7200}
  - {by: TL, do: issue_order, order: "91", kind: speed, from: D, to: X, speed: 40}
  - {wait: 1440}
  - {by: TL, do: issue_order, order: "92", kind: speed, from: D, to: X, speed: 40}
  - {wait: 1440}
  - {by: TL, do: issue_order, order: "93", kind: speed, from: D, to: X, speed: 40}
  - {by: C, do: deliver_order, order: "2", train: "12", method: system}
  - {by: C, do: line_clear, train: "13", from: B, to: C, meet_secured: ordered}
  - {by: B, do: authority, train: "13", from: B, to: C, refused: KM-2}
---
name: An extra train whose meet is dropped waits for the order
railway: railways/m.yaml
timetable: timetables/no-meet.csv
steps:
  - {by: TL, do: extra_train, order: "1", train: "13", from: A, to: C, timetable: [{place: A, departure: "09:25"}, {place: B, arrival: "09:35", departure: "09:46"}, {place: C, arrival: "10:00"}]}
  - {by: A, do: receipt_order, order: "1"}
  - {by: B, do: receipt_order, order: "1"}
  - {by: C, do: receipt_order, order: "1"}
  - {wait: 85}
  - {by: B, do: line_clear, train: "13", from: A, to: B}
  - {by: A, do: train_out, train: "13", from: A, to: B}
  - {by: B, do: train_in, train: "13", from: A, to: B}
  - {by: TL, do: drop_meet, order: "2", train: "13", meets: "12", place: B}
  - {by: B, do: receipt_order, order: "2"}
  - {wait: 2880}
  - {by: TL, do: issue_order, order: "91", kind: speed, from: D, to: X, speed: 40}
  - {wait: 1440}
  - {by: TL, do: issue_order, order: "92", kind: speed, from: D, to: X, speed: 40}
  - {wait: 1440}
  - {by: TL, do: issue_order, order: "93", kind: speed, from: D, to: X, speed: 40}
  - {by: C, do: line_clear, train: "13", from: B, to: C}
  - {by: B, do: authority, train: "13", from: B, to: C, refused: KM-2}
---
name: The next extra 13 does not take the meet of the one left standing
railway: railways/m.yaml
timetable: timetables/no-meet.csv
steps:
  - {by: TL, do: extra_train, order: "1", train: "13", from: A, to: C, timetable: [{place: A, departure: "09:25"}, {place: B, arrival: "09:35", departure: "09:46"}, {place: C, arrival: "10:00"}]}
  - {by: A, do: receipt_order, order: "1"}
  - {by: B, do: receipt_order, order: "1"}
  - {by: C, do: receipt_order, order: "1"}
  - {wait: 85}
  - {by: B, do: line_clear, train: "13", from: A, to: B}
  - {by: A, do: train_out, train: "13", from: A, to: B}
  - {by: B, do: train_in, train: "13", from: A, to: B}
  - {wait: 1355}
  - {by: TL, do: extra_train, order: "2", train: "13", from: A, to: C, timetable: [{place: A, departure: "08:30"}, {place: B, arrival: "08:40", departure: "08:41"}, {place: C, arrival: "08:55"}]}
  - {by: A, do: receipt_order, order: "2"}
  - {by: B, do: receipt_order, order: "2"}
  - {by: C, do: receipt_order, order: "2"}
  - {wait: 30}
  - {by: B, do: line_clear, train: "13", from: A, to: B}
  - {by: A, do: train_out, train: "13", from: A, to: B}
  - {by: B, do: train_in, train: "13", from: A, to: B}
  - {by: C, do: line_clear, train: "13", from: B, to: C}
  - {by: B, do: train_out, train: "13", from: B, to: C}
  - {by: C, do: train_in, train: "13", from: B, to: C}
  - {wait: 60}
  - {by: C, do: line_clear, train: "13", from: B, to: C, day: "2027-03-01"}
  - {by: B, do: authority, train: "13", from: B, to: C, day: "2027-03-01", refused: KM-1}
---
name: A train left standing must still get the annulment
railway: railways/m.yaml
timetable: timetables/no-meet.csv
steps:
  - {by: TL, do: issue_order, order: "1", kind: speed, from: B, to: C, speed: 40}
  - {by: B, do: receipt_order, order: "1"}
  - {by: C, do: receipt_order, order: "1"}
  - {by: A, do: deliver_order, order: "1", train: "11", method: system}
  - {by: B, do: line_clear, train: "11", from: A, to: B}
  - {by: A, do: train_out, train: "11", from: A, to: B}
  - {by: B, do: train_in, train: "11", from: A, to: B}
  - {by: TL, do: annul_order, order: "2", annuls: "1"}
  - {by: B, do: receipt_order, order: "2"}
  - {by: C, do: receipt_order, order: "2"}
  - {wait: 1440}
  - {by: TL, do: issue_order, order: "91", kind: speed, from: D, to: X, speed: 40}
  - {wait: 1440}
  - {by: TL, do: issue_order, order: "92", kind: speed, from: D, to: X, speed: 40}
  - {wait: 1440}
  - {by: TL, do: issue_order, order: "93", kind: speed, from: D, to: X, speed: 40}
  - {by: C, do: line_clear, train: "11", from: B, to: C, day: "2027-03-01"}
  - {by: B, do: authority, train: "11", from: B, to: C, day: "2027-03-01", refused: ORD-6}
---
name: An ordered meet holds a stabled run that goes on
railway: railways/m.yaml
timetable: timetables/no-meet.csv
steps:
  - {by: TL, do: order_meet, order: "1", train: "11", meets: "14", place: B}
  - {by: B, do: receipt_order, order: "1"}
  - {by: A, do: deliver_order, order: "1", train: "11", method: system}
  - {by: B, do: line_clear, train: "11", from: A, to: B}
  - {by: A, do: train_out, train: "11", from: A, to: B}
  - {by: B, do: train_in, train: "11", from: A, to: B}
  - {by: B, do: stable, train: "11", place: B}
  - {wait: 1440}
  - {by: TL, do: issue_order, order: "91", kind: speed, from: D, to: X, speed: 40}
  - {wait: 1440}
  - {by: TL, do: issue_order, order: "92", kind: speed, from: D, to: X, speed: 40}
  - {wait: 1440}
  - {by: TL, do: issue_order, order: "93", kind: speed, from: D, to: X, speed: 40}
  - {by: C, do: line_clear, train: "11", from: B, to: C, day: "2027-03-01"}
  - {by: B, do: authority, train: "11", from: B, to: C, day: "2027-03-01", refused: KM-2}
---
name: A train with no plan that set out after midnight stays cancelled
railway: railways/m.yaml
steps:
  - {by: TL, do: cancel_train, order: "1", train: "7", from: B, to: C, date: "2027-03-01"}
  - {by: B, do: receipt_order, order: "1"}
  - {by: C, do: receipt_order, order: "1"}
  - {wait: 1000}
  - {by: B, do: line_clear, train: "7", from: A, to: B}
  - {by: A, do: train_out, train: "7", from: A, to: B}
  - {by: B, do: train_in, train: "7", from: A, to: B}
  - {wait: 7200}
  - {by: TL, do: issue_order, order: "91", kind: speed, from: D, to: X, speed: 40}
  - {wait: 1440}
  - {by: TL, do: issue_order, order: "92", kind: speed, from: D, to: X, speed: 40}
  - {wait: 1440}
  - {by: TL, do: issue_order, order: "93", kind: speed, from: D, to: X, speed: 40}
  - {by: C, do: line_clear, train: "7", from: B, to: C, day: "2027-03-02", refused: ORD-4}
---
name: A layout change far off does not lift a cancellation
railway: railways/m.yaml
timetable: timetables/no-meet.csv
steps:
  - {by: B, do: line_clear, train: "11", from: A, to: B}
  - {by: A, do: train_out, train: "11", from: A, to: B}
  - {by: B, do: train_in, train: "11", from: A, to: B}
  - {by: TL, do: cancel_train, order: "1", train: "11", from: B, to: X, date: "2027-03-01"}
  - {by: B, do: receipt_order, order: "1"}
  - {by: C, do: receipt_order, order: "1"}
  - {by: D, do: receipt_order, order: "1"}
  - {wait: 2000}
  - by: (admin)
    do: set_layout
    layout:
      name: Line M
      timezone: Europe/Stockholm
      places:
        A: {name: A-stad, conditional_clear: true, close_with_train: true}
        B: {name: B-stad, conditional_clear: true, may_be_unstaffed: true, turnback: true, tracks: ["1", "2"]}
        C: {name: C-stad, may_be_unstaffed: true, close_with_train: true}
        D: {name: D-stad, remote: true}
      lines: [{system: M, places: [A, B, C, D], km: [0, 12, 27, 41]}]
  - {by: C, do: line_clear, train: "11", from: B, to: C, day: "2027-03-01", refused: ORD-4}
---
name: A cancelled extra train stays cancelled when the end of its way leaves the layout
railway: railways/m.yaml
steps:
  - {by: TL, do: extra_train, order: "1", train: "13", from: A, to: X, timetable: [{place: A, departure: "08:30"}, {place: B, arrival: "08:40", departure: "08:41"}, {place: C, arrival: "08:55", departure: "08:56"}, {place: D, arrival: "09:05", departure: "09:06"}, {place: X, arrival: "09:20"}]}
  - {by: A, do: receipt_order, order: "1"}
  - {by: B, do: receipt_order, order: "1"}
  - {by: C, do: receipt_order, order: "1"}
  - {by: D, do: receipt_order, order: "1"}
  - {wait: 30}
  - {by: B, do: line_clear, train: "13", from: A, to: B}
  - {by: A, do: train_out, train: "13", from: A, to: B}
  - {by: B, do: train_in, train: "13", from: A, to: B}
  - {by: TL, do: cancel_train, order: "2", train: "13", from: B, to: X, date: "2027-03-01"}
  - {by: B, do: receipt_order, order: "2"}
  - {by: C, do: receipt_order, order: "2"}
  - {by: D, do: receipt_order, order: "2"}
  - {wait: 2000}
  - {by: C, do: line_clear, train: "13", from: B, to: C, refused: ORD-4}
  - by: (admin)
    do: set_layout
    layout:
      name: Line M
      timezone: Europe/Stockholm
      places:
        A: {name: A-stad, conditional_clear: true, close_with_train: true}
        B: {name: B-stad, conditional_clear: true, may_be_unstaffed: true, turnback: true, tracks: ["1", "2"]}
        C: {name: C-stad, may_be_unstaffed: true, close_with_train: true}
        D: {name: D-stad, remote: true}
      lines: [{system: M, places: [A, B, C, D], km: [0, 12, 27, 41]}]
  - {by: C, do: line_clear, train: "13", from: B, to: C, refused: ORD-4}
---
name: The start of a cancelled extra train's way does not leave the layout until it is stabled
railway: railways/m.yaml
steps:
  - {by: TL, do: extra_train, order: "1", train: "13", from: A, to: D, timetable: [{place: A, departure: "08:30"}, {place: B, arrival: "08:40", departure: "08:41"}, {place: C, arrival: "08:55", departure: "08:56"}, {place: D, arrival: "09:05"}]}
  - {by: A, do: receipt_order, order: "1"}
  - {by: B, do: receipt_order, order: "1"}
  - {by: C, do: receipt_order, order: "1"}
  - {by: D, do: receipt_order, order: "1"}
  - {wait: 30}
  - {by: B, do: line_clear, train: "13", from: A, to: B}
  - {by: A, do: train_out, train: "13", from: A, to: B}
  - {by: B, do: train_in, train: "13", from: A, to: B}
  - {by: TL, do: cancel_train, order: "2", train: "13", from: B, to: D, date: "2027-03-01"}
  - {by: B, do: receipt_order, order: "2"}
  - {by: C, do: receipt_order, order: "2"}
  - {by: D, do: receipt_order, order: "2"}
  - {wait: 2000}
  - {by: A, do: close, place: A}
  - {by: C, do: line_clear, train: "13", from: B, to: C, refused: ORD-4}
  - by: (admin)
    refused: SET-2
    do: set_layout
    layout:
      name: Line M
      timezone: Europe/Stockholm
      places:
        B: {name: B-stad, conditional_clear: true, turnback: false, tracks: ["1", "2"]}
        C: {name: C-stad, may_be_unstaffed: true, close_with_train: true}
        D: {name: D-stad, remote: true}
        X: {name: X-stad, external: true}
      lines: [{system: M, places: [B, C, D, X], km: [12, 27, 41, 55]}]
  - {by: B, do: stable, train: "13", place: B}
  - by: (admin)
    do: set_layout
    layout:
      name: Line M
      timezone: Europe/Stockholm
      places:
        B: {name: B-stad, conditional_clear: true, turnback: false, tracks: ["1", "2"]}
        C: {name: C-stad, may_be_unstaffed: true, close_with_train: true}
        D: {name: D-stad, remote: true}
        X: {name: X-stad, external: true}
      lines: [{system: M, places: [B, C, D, X], km: [12, 27, 41, 55]}]
---
name: A timetable does not take the plan from a cancelled train that is left on the way
railway: railways/m.yaml
timetable: timetables/no-meet.csv
steps:
  - {by: B, do: line_clear, train: "11", from: A, to: B}
  - {by: A, do: train_out, train: "11", from: A, to: B}
  - {by: B, do: train_in, train: "11", from: A, to: B}
  - {by: TL, do: cancel_train, order: "1", train: "11", from: B, to: C, date: "2027-03-01"}
  - {by: B, do: receipt_order, order: "1"}
  - {by: C, do: receipt_order, order: "1"}
  - {by: TL, do: set_timetable, timetable: {trains: []}, refused: SET-2}
  - by: TL
    do: set_timetable
    timetable: {trains: [{train: "11", calls: [{place: A, departure: 490}, {place: C, arrival: 520}]}]}
  - {wait: 1000}
  - {by: C, do: line_clear, train: "11", from: B, to: C, refused: ORD-4}
  - {by: B, do: stable, train: "11", place: B}
  - {by: TL, do: set_timetable, timetable: {trains: []}}
---
name: A cancelled train does not hold up a new timetable once the next of its number has set out
railway: railways/m.yaml
timetable: timetables/no-meet.csv
steps:
  - {by: B, do: line_clear, train: "11", from: A, to: B}
  - {by: A, do: train_out, train: "11", from: A, to: B}
  - {by: B, do: train_in, train: "11", from: A, to: B}
  - {by: TL, do: cancel_train, order: "1", train: "11", from: B, to: C, date: "2027-03-01"}
  - {by: B, do: receipt_order, order: "1"}
  - {by: C, do: receipt_order, order: "1"}
  - {wait: 1440}
  - {by: TL, do: set_timetable, timetable: {trains: []}, refused: SET-2}
  - {by: B, do: line_clear, train: "11", from: A, to: B}
  - {by: A, do: train_out, train: "11", from: A, to: B}
  - {by: TL, do: set_timetable, timetable: {trains: []}}
---
name: A timetable neither reroutes a cancelled train nor makes it pass for a later day's
railway: railways/branch.yaml
steps:
  - by: TL
    do: set_timetable
    timetable: {trains: [{train: "11", days: [0], calls: [{place: A, departure: 480}, {place: C, arrival: 500}]}]}
  - {by: B, do: line_clear, train: "11", from: A, to: B}
  - {by: A, do: train_out, train: "11", from: A, to: B}
  - {by: B, do: train_in, train: "11", from: A, to: B}
  - {by: TL, do: cancel_train, order: "1", train: "11", from: B, to: C, date: "2027-03-01"}
  - {by: B, do: receipt_order, order: "1"}
  - {by: C, do: receipt_order, order: "1"}
  - by: TL
    do: set_timetable
    timetable: {trains: [{train: "11", days: [0], calls: [{place: A, departure: 480}, {place: D, arrival: 500}]}]}
    refused: SET-2
  - {wait: 1600}
  - by: TL
    do: set_timetable
    timetable: {trains: [{train: "11", calls: [{place: A, departure: 480}, {place: C, arrival: 500}]}]}
    refused: SET-2
  - {by: C, do: line_clear, train: "11", from: B, to: C, refused: ORD-4}
---
name: The line is not led past the place that a standing train is cancelled to
railway: railways/m.yaml
steps:
  - {by: TL, do: extra_train, order: "1", train: "13", from: A, to: C, timetable: [{place: A, departure: "08:00"}, {place: B, departure: "08:10"}, {place: C, arrival: "08:25"}]}
  - {by: A, do: receipt_order, order: "1"}
  - {by: B, do: receipt_order, order: "1"}
  - {by: C, do: receipt_order, order: "1"}
  - {by: B, do: line_clear, train: "13", from: A, to: B}
  - {by: A, do: train_out, train: "13", from: A, to: B}
  - {by: B, do: train_in, train: "13", from: A, to: B}
  - {by: TL, do: cancel_train, order: "2", train: "13", from: B, to: C, date: "2027-03-01"}
  - {by: B, do: receipt_order, order: "2"}
  - {by: C, do: receipt_order, order: "2"}
  - {wait: 3000}
  - {by: C, do: close, place: C}
  - by: (admin)
    do: set_layout
    layout:
      name: Line M
      timezone: Europe/Stockholm
      places:
        A: {name: A-stad, conditional_clear: true, close_with_train: true}
        B: {name: B-stad, conditional_clear: true, may_be_unstaffed: true, turnback: true, tracks: ["1", "2"]}
        D: {name: D-stad, remote: true}
        X: {name: X-stad, external: true}
      lines: [{system: M, places: [A, B, D, X], km: [0, 12, 41, 55]}]
    refused: SET-2
