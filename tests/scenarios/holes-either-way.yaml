# Holes that are closed at one step or another, each as it is refused today.
---
name: Staffing a junction never gives two sections one name, so that an order is missed
railway: railways/parallel.yaml
steps:
  - {by: TL, do: issue_order, order: "1", kind: speed, from: B, to: C, speed: 20}
  - {by: B, do: staff, place: B, refused: BEV-1}
---
name: A block on double track keeps its track when the section splits
railway: railways/double.yaml
steps:
  - {by: A, do: block, cause: W, kind: a_skydd, from: A, to: C, track: U, limits: [A, B]}
  - {by: A, do: measure, cause: W, kind: signal}
  - {by: C, do: measure, cause: W, kind: signal}
  - {by: A, do: start, cause: W}
  - {by: B, do: staff, place: B}
  - {by: A, do: depart, train: "1", from: A, to: B, track: U, refused: SYS-1}
  - {by: A, do: depart, train: "1", from: A, to: B, track: N}
---
name: Opposing trains do not share a section that is partly single track
railway: railways/narrowing.yaml
steps:
  - {by: A, do: depart, train: "1", from: A, to: B}
  - {by: B, do: depart, train: "2", from: B, to: A, refused: SYS-1}
  - {by: B, do: arrive, train: "1", from: A, to: B}
  - {by: B, do: depart, train: "2", from: B, to: A}
---
name: Stabling a train that never came does not count as its arrival for a meet
railway: railways/m.yaml
timetable: timetables/meet-at-c.csv
steps:
  - {by: C, do: stable, train: "11", place: C}
  - {wait: 30}
  - {by: B, do: line_clear, train: "12", from: C, to: B}
  - {by: C, do: authority, train: "12", from: C, to: B, refused: KM-2}
---
name: Stabling a train somewhere it is not does not give it a tågorder
railway: railways/m.yaml
steps:
  - {by: A, do: report_missing_train_order, train: "1", from: A, to: B, no_plan: true}
  - {by: D, do: stable, train: "1", place: D}
  - {by: B, do: line_clear, train: "1", from: A, to: B}
  - {by: A, do: authority, train: "1", from: A, to: B, refused: ORD-11}
  - {by: A, do: give_train_order, train: "1"}
  - {by: A, do: authority, train: "1", from: A, to: B}
