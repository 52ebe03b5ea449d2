---
name: Under Säo a moving site shifts at most 3 km
railway: railways/sao.yaml
steps:
  - {by: TL, do: issue_order, from: B, to: C, order: "1", kind: speed, speed: 30, km_from: 13, km_to: 16.3, moving: true, refused: SAO-1}
  - {by: TL, do: issue_order, from: B, to: C, order: "1", kind: speed, speed: 30, km_from: 13, km_to: 16.3, moving: true, length: 300}
---
name: A-arbete ends five minutes before the next train, unless the controller says otherwise
railway: railways/sao.yaml
timetable: timetables/no-meet.csv
steps:
  - {wait: 75}
  - {by: B, do: block, from: B, to: C, cause: A1, kind: a_arbete, refused: SAO-2}
  - {by: A, do: block, from: A, to: C, cause: A1, kind: a_arbete, until: "2027-03-01T09:26:00+01:00", refused: SAO-2}
  - {by: B, do: block, from: B, to: C, cause: A1, kind: a_arbete, until: "2027-03-01T09:26:00+01:00"}
  - {by: B, do: block, from: B, to: C, cause: F1, kind: a_fordon, until: "2027-03-01T09:25:00+01:00"}
  - {by: B, do: measure, cause: A1, kind: signal}
  - {by: C, do: measure, cause: A1, kind: signal}
  - {by: B, do: start, cause: F1, refused: SAO-2}
  - {by: B, do: start, cause: F1, consulted: true}
  - {by: B, do: start, cause: A1, consulted: true, refused: SAO-2}
  - {by: TL, do: grant_exception, cause: A1, reason: Train 12 is late}
  - {by: B, do: start, cause: A1, consulted: true}
---
name: Power off spans sections, and lets only a consulted train through
railway: railways/sao.yaml
steps:
  - {by: A, do: block, from: A, to: C, cause: S2, kind: power_off, until: "2027-03-01T10:00:00+01:00", ack: false, as: ask}
  - {by: A, do: measure, cause: S2, kind: signal}
  - {by: B, do: measure, cause: S2, kind: signal}
  - {by: C, do: measure, cause: S2, kind: signal}
  - {by: B, do: acknowledge, entry: ask}
  - {by: A, do: start, cause: S2, refused: SAO-3}
  - {by: C, do: acknowledge, entry: ask}
  - {by: A, do: start, cause: S2}
  - {by: C, do: line_clear, train: "11", from: B, to: C, refused: SAO-3}
  - {by: B, do: permit_without_power, cause: S2, train: "11"}
  - {by: C, do: line_clear, train: "11", from: B, to: C}
  - {by: B, do: train_out, train: "11", from: B, to: C}
---
name: A work's leader is told of an extra train, and track maintenance of a fault
railway: railways/sao.yaml
steps:
  - {by: A, do: report_work, from: A, to: B, cause: L1, supervisor: LA}
  - {by: TL, do: extra_train, order: "1", train: "13", from: A, to: B}
  - {by: A, do: receipt_order, order: "1"}
  - {by: B, do: receipt_order, order: "1"}
  - {by: B, do: line_clear, train: "13", from: A, to: B}
  - {by: A, do: train_out, train: "13", from: A, to: B, refused: SAO-4}
  - {by: A, do: report_told, cause: L1, order: "1"}
  - {by: A, do: train_out, train: "13", from: A, to: B}
  - {by: B, do: block, from: B, to: C, cause: F1, kind: impassable}
  - {by: B, do: end, cause: F1, confirmed: false, refused: SAO-5}
  - {by: B, do: report_told, cause: F1}
  - {by: B, do: end, cause: F1, confirmed: false}
---
name: The Säo kinds do not exist under TTJ
railway: railways/m.yaml
steps:
  - {by: A, do: block, from: A, to: B, cause: A1, kind: a_arbete, refused: GEN-4}
  - {by: A, do: report_work, from: A, to: B, cause: L1, refused: GEN-4}
---
name: Only a power off lets a train without pantograph through
railway: railways/sao.yaml
steps:
  - {by: A, do: block, cause: W, kind: a_arbete, from: A, to: B, until: "2027-03-01T10:00:00+01:00"}
  - {by: A, do: permit_without_power, cause: W, train: "11", refused: GEN-4}
---
name: A train without pantograph does not let the next one of its number through
railway: railways/sao.yaml
steps:
  - {by: A, do: block, cause: P, kind: power_off, from: A, to: B, until: "2027-03-01T12:00:00+01:00"}
  - {by: A, do: permit_without_power, cause: P, train: "11"}
  - {by: B, do: line_clear, train: "11", from: A, to: B}
  - {by: A, do: train_out, train: "11", from: A, to: B}
  - {wait: 10}
  - {by: B, do: train_in, train: "11", from: A, to: B}
  - {wait: 60}
  - {by: B, do: line_clear, train: "11", from: A, to: B, refused: SAO-3}
  - {by: A, do: permit_without_power, cause: P, train: "11"}
  - {by: B, do: line_clear, train: "11", from: A, to: B}
---
name: A train without pantograph goes through all the sections of a power off
railway: railways/sao.yaml
steps:
  - {by: A, do: block, cause: P, kind: power_off, from: A, to: C, until: "2027-03-01T12:00:00+01:00"}
  - {by: A, do: permit_without_power, cause: P, train: "11"}
  - {by: B, do: line_clear, train: "11", from: A, to: B}
  - {by: A, do: train_out, train: "11", from: A, to: B}
  - {wait: 10}
  - {by: B, do: train_in, train: "11", from: A, to: B}
  - {by: C, do: line_clear, train: "11", from: B, to: C}
  - {by: B, do: train_out, train: "11", from: B, to: C}
  - {wait: 10}
  - {by: C, do: train_in, train: "11", from: B, to: C}
  - {by: B, do: line_clear, train: "11", from: A, to: B, refused: SAO-3}
---
name: A train without pantograph that is cleared ahead keeps its permission
railway: railways/sao.yaml
steps:
  - {by: A, do: block, cause: P, kind: power_off, from: A, to: C, until: "2027-03-01T12:00:00+01:00"}
  - {by: A, do: permit_without_power, cause: P, train: "11"}
  - {by: B, do: line_clear, train: "11", from: A, to: B}
  - {by: A, do: train_out, train: "11", from: A, to: B}
  - {by: C, do: line_clear, train: "11", from: B, to: C}
  - {by: B, do: train_in, train: "11", from: A, to: B}
  - {by: B, do: train_out, train: "11", from: B, to: C}
---
name: A train without pantograph that ends inside a power off does not let the next one of its number through
railway: railways/sao.yaml
steps:
  - {by: A, do: block, cause: P, kind: power_off, from: A, to: C, until: "2027-03-03T12:00:00+01:00"}
  - {by: A, do: permit_without_power, cause: P, train: "11"}
  - {by: B, do: line_clear, train: "11", from: A, to: B}
  - {by: A, do: train_out, train: "11", from: A, to: B}
  - {wait: 10}
  - {by: B, do: train_in, train: "11", from: A, to: B}
  - {by: B, do: stable, train: "11", place: B}
  - {wait: 1440}
  - {by: B, do: line_clear, train: "11", from: A, to: B, refused: SAO-3}
---
name: Work whose time is over is entered from paper with the time that it was asked for
railway: railways/sao.yaml
steps:
  - {wait: 120}
  - {by: A, do: block, cause: W, kind: a_arbete, from: A, to: B, until: "2027-03-01T09:00:00+01:00", refused: SAO-2}
  - {by: A, do: block, cause: W, kind: a_arbete, from: A, to: B, until: "2027-03-01T09:00:00+01:00", time: "2027-03-01T08:30:00+01:00"}
---
name: An A-arbete is extended past the next train only on a new exception
railway: railways/sao.yaml
timetable: timetables/no-meet.csv
steps:
  - {wait: 72}
  - {by: B, do: block, from: B, to: C, cause: A1, kind: a_arbete, until: "2027-03-01T09:15:00+01:00"}
  - {by: B, do: measure, cause: A1, kind: signal}
  - {by: C, do: measure, cause: A1, kind: signal}
  - {by: B, do: start, cause: A1}
  - {by: B, do: amend_cause, cause: A1, until: "2027-03-01T09:25:00+01:00"}
  - {by: B, do: amend_cause, cause: A1, until: "2027-03-01T09:35:00+01:00", refused: SAO-2}
  - {by: TL, do: grant_exception, cause: A1, reason: Train 12 may wait}
  - {by: B, do: amend_cause, cause: A1, until: "2027-03-01T09:35:00+01:00"}
  - {by: B, do: amend_cause, cause: A1, until: "2027-03-01T11:00:00+01:00", refused: SAO-2}
  - {by: B, do: amend_cause, cause: A1, supervisor: TS}
---
name: A station's track is shut off with boards, and its staff and drivers are told
railway: railways/sao.yaml
steps:
  - {by: B, do: block, place: B, cause: F1, kind: impassable}
  - {by: B, do: measure, cause: F1, kind: obstruction_board}
  - {by: B, do: report_told, cause: F1, whom: staff}
  - {by: B, do: report_told, cause: F1, whom: staff, refused: GEN-4}
  - {by: A, do: block, place: A, cause: P, kind: power_off}
  - {by: A, do: measure, cause: P, kind: obstruction_board}
  - {by: A, do: start, cause: P}
  - {by: A, do: report_told, cause: P, whom: drivers, refused: GEN-4}
  - {by: A, do: end, cause: P}
  - {by: A, do: report_told, cause: P, whom: drivers}
---
name: Under Säo an unsignalled restriction gives its cause in words
railway: railways/sao-halt.yaml
steps:
  - {by: TL, do: issue_order, order: "1", kind: speed, speed: 30, signalling: none, from: P, to: B, refused: ORD-7}
  - {by: TL, do: issue_order, order: "1", kind: speed, speed: 30, signalling: none, from: P, to: B, text: Sättning}
