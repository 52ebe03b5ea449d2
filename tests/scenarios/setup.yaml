# SET: the layout, the timetable and restores. The book does not forget what it knew.
---
name: A layout has every place on a line
railway: railways/terminus.yaml
steps:
  - by: (admin)
    do: set_layout
    layout:
      name: Terminus
      places: {A: {name: A-stad}, B: {name: B-stad}, C: {name: C-stad}}
      lines: [{system: M, places: [A, B]}]
    refused: SET-1
  - by: (admin)
    do: set_layout
    layout:
      name: Terminus
      places: {A: {name: A-stad}, B: {name: B-stad}, C: {name: C-stad}}
      lines: [{system: M, places: [A, B, C]}]
---
name: A layout does not give two sections the same ends
railway: railways/terminus.yaml
steps:
  - by: (admin)
    do: set_layout
    layout:
      name: Two ways
      places: {A: {name: A-stad}, P: {name: P-by, type: hallplats}, B: {name: B-stad}}
      lines: [{system: M, places: [A, B]}, {system: M, places: [A, P, B]}]
    refused: SET-1
  - by: (admin)
    do: set_layout
    layout:
      name: Two ways
      places: {A: {name: A-stad}, P: {name: P-by}, B: {name: B-stad}}
      lines: [{system: M, places: [A, B]}, {system: M, places: [A, P, B]}]
---
name: A timetable calls only at places of the railway
railway: railways/terminus.yaml
steps:
  - by: TL
    do: set_timetable
    timetable: {trains: [{train: "1", calls: [{place: A, departure: 600}, {place: Z, arrival: 610}]}]}
    refused: SET-1
  - by: TL
    do: set_timetable
    timetable: {trains: [{train: "1", calls: [{place: A, departure: 600}, {place: B, arrival: 610}]}]}
---
name: A line is not changed under a train
railway: railways/terminus.yaml
steps:
  - {by: B, do: line_clear, train: "1", from: A, to: B}
  - {by: A, do: train_out, train: "1", from: A, to: B}
  - by: (admin)
    do: set_layout
    layout:
      name: Terminus
      places: {A: {name: A-stad}, B: {name: B-stad}}
      lines: [{system: H, places: [A, B]}]
    refused: SET-2
  - {by: B, do: train_in, train: "1", from: A, to: B}
  - by: (admin)
    do: set_layout
    layout:
      name: Terminus
      places: {A: {name: A-stad}, B: {name: B-stad}}
      lines: [{system: H, places: [A, B]}]
---
name: A place is not taken out of the railway while someone is on duty there
railway: railways/terminus.yaml
steps:
  - by: (admin)
    do: set_layout
    layout:
      name: Terminus
      places: {A: {name: A-stad}, C: {name: C-stad}}
      lines: [{system: M, places: [A, C]}]
    refused: SET-2
  - {by: B, do: close, place: B}
  - by: (admin)
    do: set_layout
    layout:
      name: Terminus
      places: {A: {name: A-stad}, C: {name: C-stad}}
      lines: [{system: M, places: [A, C]}]
---
name: A train in is not withdrawn onto a line that has been taken out
railway: railways/terminus.yaml
steps:
  - {by: B, do: line_clear, train: "1", from: A, to: B}
  - {by: A, do: train_out, train: "1", from: A, to: B}
  - {by: B, do: train_in, train: "1", from: A, to: B, as: in}
  - {by: A, do: close, place: A}
  - by: (admin)
    do: set_layout
    layout:
      name: Terminus
      places: {B: {name: B-stad}, C: {name: C-stad}}
      lines: [{system: M, places: [B, C]}]
  - {by: B, do: withdraw, entry: in, reason: It is still on the line, refused: GEN-4}
---
name: A change of layout leaves a closed place closed
railway: railways/terminus.yaml
steps:
  - {by: B, do: close, place: B}
  - by: (admin)
    do: set_layout
    layout:
      name: Terminus
      places: {A: {name: A-stad}, B: {name: B-hamn, tracks: [1, 2]}}
      lines: [{system: M, places: [A, B]}]
  - {by: A, do: line_clear, train: "1", from: B, to: A, refused: TAM-4}
  - {by: B, do: take_duty, place: B, refused: GEN-4}
  - {by: B, do: staff, place: B}
  - {by: A, do: line_clear, train: "1", from: B, to: A}
---
name: A change of layout leaves an unstaffed place unstaffed
railway: railways/terminus.yaml
steps:
  - {by: B, do: unstaff, place: B}
  - by: (admin)
    do: set_layout
    layout:
      name: Extended
      places: {A: {name: A-stad}, B: {name: B-hamn, may_be_unstaffed: true}, C: {name: C-stad}}
      lines: [{system: M, places: [A, B, C]}]
  - {by: C, do: take_duty, place: C}
  - {by: A, do: line_clear, train: "1", from: B, to: A, refused: TAM-4}
  - {by: A, do: line_clear, train: "1", from: C, to: A}
---
name: A halt that is added does not open a place towards a line that it has closed
railway: railways/terminus.yaml
steps:
  - {by: B, do: close, place: B, toward: A}
  - by: (admin)
    do: set_layout
    layout:
      name: Terminus
      places: {A: {name: A-stad}, P: {name: P-by, type: hallplats}, B: {name: B-stad}}
      lines: [{system: M, places: [A, P, B]}]
  - {by: A, do: line_clear, train: "1", from: B, to: A, refused: TAM-4}
  - {by: B, do: staff, place: B}
  - {by: A, do: line_clear, train: "1", from: B, to: A}
---
name: After a restore no train is let in to a track until the place has confirmed
railway: railways/m.yaml
steps:
  - {by: (admin), do: record_restore, backup_time: "2027-03-01T03:00:00+01:00"}
  - {by: B, do: authority, train: "1", place: B, track: "1", refused: SET-3}
  - {by: B, do: confirm_situation, place: B}
  - {by: B, do: authority, train: "1", place: B, track: "1"}
---
name: After a restore work at the unstaffed end of a line waits for the end that is staffed
railway: railways/branch.yaml
steps:
  - {by: (admin), do: record_restore, backup_time: "2027-03-01T03:00:00+01:00"}
  - {by: A, do: block, cause: W, kind: a_skydd, place: F}
  - {by: A, do: start, cause: W, refused: SET-3}
---
name: A place that is staffed after a restore inherits the doubt
railway: railways/m.yaml
staffing: {B: unstaffed}
steps:
  - {by: (admin), do: record_restore, backup_time: "2027-03-01T03:00:00+01:00"}
  - {by: B, do: staff, place: B}
  - {by: A, do: confirm_situation, place: A}
  - {by: B, do: line_clear, train: "1", from: A, to: B, refused: SET-3}
  - {by: B, do: confirm_situation, place: B}
  - {by: B, do: line_clear, train: "1", from: A, to: B}
---
name: A place that is staffed once both neighbours have confirmed has nothing to confirm
railway: railways/m.yaml
staffing: {B: unstaffed}
steps:
  - {by: (admin), do: record_restore, backup_time: "2027-03-01T03:00:00+01:00"}
  - {by: A, do: confirm_situation, place: A}
  - {by: C, do: confirm_situation, place: C}
  - {by: B, do: staff, place: B}
  - {by: B, do: confirm_situation, place: B, refused: GEN-4}
  - {by: B, do: line_clear, train: "1", from: A, to: B}
---
name: After an outage only what states its time is permitted, until the paper is entered
railway: railways/m.yaml
steps:
  - {by: B, do: end_outage, refused: GEN-4}
  - {by: RELIEF, do: report_outage, since: "2027-03-01T06:00:00+01:00", refused: GEN-4}
  - {by: A, do: report_outage, since: "2027-03-01T06:00:00+01:00", places: [Z], refused: GEN-4}
  - {by: B, do: report_outage, since: "2027-03-01T06:00:00+01:00"}
  - {by: B, do: line_clear, train: "1", from: A, to: B, refused: SET-4}
  - {by: C, do: line_clear, train: "3", from: B, to: C, refused: SET-4}
  - {by: B, do: authority, train: "1", place: B, refused: SET-4}
  - {by: B, do: unstaff, place: B, refused: SET-4}
  - {by: B, do: confirm_situation, place: B, refused: GEN-4}
  - {by: D, do: line_clear, train: "5", from: C, to: D}
  - {by: B, do: line_clear, train: "1", from: A, to: B, time: "2027-03-01T06:10:00+01:00", oral: A}
  - {by: A, do: train_out, train: "1", from: A, to: B, refused: SET-4}
  - {by: B, do: end_outage, confirmed: false, refused: GEN-8}
  - {by: B, do: end_outage}
  - {by: A, do: train_out, train: "1", from: A, to: B}
---
name: A time after contact came back is not from the paper, until contact is lost again
railway: railways/m.yaml
steps:
  - {by: B, do: report_outage, since: "2027-03-01T06:00:00+01:00"}
  - {wait: 5}
  - {by: C, do: line_clear, train: "1", from: B, to: C, time: "2027-03-01T08:05:00+01:00", refused: SET-4}
  - {by: B, do: report_outage, since: "2027-03-01T08:02:00+01:00"}
  - {by: C, do: line_clear, train: "1", from: B, to: C, time: "2027-03-01T08:05:00+01:00"}
---
name: Nobody signs that nothing happened while the neighbour's paper says that they spoke
railway: railways/m.yaml
steps:
  - {by: A, do: report_outage, since: "2027-03-01T06:00:00+01:00"}
  - {by: B, do: line_clear, train: "2", from: B, to: A, time: "2027-03-01T06:10:00+01:00", oral: A, ack: false}
  - {by: A, do: end_outage, nothing_happened: true, refused: SET-4}
  - {by: A, do: end_outage}
---
name: An outage is reported by whoever had it, although the duty has moved or the place is left
railway: railways/m.yaml
steps:
  - {by: TL, do: reassign_duty, place: B, to: RELIEF, reason: No contact}
  - {by: B, do: report_outage, since: "2027-03-01T06:00:00+01:00", places: [B]}
  - {by: RELIEF, do: line_clear, train: "1", from: A, to: B, refused: SET-4}
  - {by: B, do: end_outage, places: [B], refused: GEN-1}
  - {by: RELIEF, do: end_outage}
  - {by: RELIEF, do: unstaff, place: B}
  - {by: B, do: report_outage, since: "2027-03-01T06:00:00+01:00", places: [B]}
  - {by: C, do: line_clear, train: "1", from: A, to: C, refused: SET-4}
---
name: Both ends answer for their own outage, and an outage does not end the doubt of a restore
railway: railways/m.yaml
steps:
  - {by: A, do: report_outage, since: "2027-03-01T06:00:00+01:00"}
  - {by: B, do: report_outage, since: "2027-03-01T06:00:00+01:00"}
  - {by: B, do: end_outage, nothing_happened: true}
  - {by: B, do: line_clear, train: "1", from: A, to: B, refused: SET-4}
  - {by: (admin), do: record_restore, backup_time: "2027-03-01T03:00:00+01:00"}
  - {by: A, do: report_outage, since: "2027-03-01T02:00:00+01:00"}
  - {by: A, do: end_outage, nothing_happened: true, refused: GEN-4}
  - {by: B, do: line_clear, train: "1", from: A, to: B, time: "2027-03-01T06:10:00+01:00", refused: SET-3}
