---
name: An annulment reaches the train that got the first order
railway: railways/m.yaml
steps:
  - {by: TL, do: issue_order, from: A, to: B, order: "1", kind: signal_fault}
  - {by: A, do: deliver_order, train: "11", order: "1", method: system}
  - {by: TL, do: annul_order, order: "2", annuls: "9", refused: ORD-6}
  - {by: TL, do: annul_order, order: "2", annuls: "1"}
  - {by: TL, do: issue_order, from: A, to: B, order: "1", kind: other, refused: ORD-1}
  - {by: B, do: line_clear, train: "11", from: A, to: B}
  - {by: A, do: train_out, train: "11", from: A, to: B, refused: [ORD-3, ORD-6]}
  - {by: A, do: deliver_order, train: "11", order: "2", method: system}
  - {by: A, do: train_out, train: "11", from: A, to: B}
---
name: An order binds shortly before it begins, and does not lapse by the clock
railway: railways/m.yaml
steps:
  - {by: TL, do: issue_order, from: A, to: B, order: "1", kind: other, valid_from: "2027-03-01T12:00:00+01:00", valid_until: "2027-03-01T13:00:00+01:00"}
  - {by: B, do: line_clear, train: "11", from: A, to: B}
  - {by: A, do: authority, train: "11", from: A, to: B}
  - {wait: 130}
  - {by: A, do: train_out, train: "11", from: A, to: B, refused: ORD-3}
  - {wait: 200}
  - {by: A, do: train_out, train: "11", from: A, to: B, refused: ORD-14}
  - {by: TL, do: annul_order, order: "2", annuls: "1"}
  - {by: A, do: train_out, train: "11", from: A, to: B}
---
name: The duty to check an order moves with the staffing
railway: railways/m.yaml
steps:
  - {by: TL, do: issue_order, from: B, to: C, order: "1", kind: other}
  - {by: A, do: receipt_order, order: "1", refused: ORD-2}
  - {by: B, do: unstaff, place: B}
  - {by: A, do: receipt_order, order: "1"}
  - {by: C, do: line_clear, train: "11", from: A, to: C}
  - {by: A, do: train_out, train: "11", from: A, to: C, refused: ORD-3}
---
name: The measure for an unsignalled restriction comes off only for a train that has confirmed
railway: railways/m.yaml
steps:
  - {by: TL, do: issue_order, from: A, to: B, order: "1", kind: speed, speed: 40, signalling: none, reason: caution, km_from: 3, refused: ORD-7}
  - {by: TL, do: issue_order, from: A, to: B, order: "1", kind: speed, speed: 40, signalling: none, reason: caution}
  - {by: A, do: secure_order, order: "1", kind: signal}
  - {by: A, do: unsecure_order, order: "1", train: "11", refused: ORD-7}
  - {by: A, do: deliver_order, train: "11", order: "1", method: system, speed_set: true}
  - {by: A, do: unsecure_order, order: "1", train: "11"}
  - {by: TL, do: issue_order, from: B, to: C, order: "2", kind: speed, speed: 30, signalling: no_balises, line_speed: 70, refused: ORD-9}
  - {by: TL, do: issue_order, from: B, to: C, order: "2", kind: speed, speed: 30, signalling: no_balises, line_speed: 40}
---
name: A spärrfärd needs the section's orders, but not a speed that it cannot reach
railway: railways/m.yaml
steps:
  - {by: TL, do: issue_order, from: A, to: B, order: "1", kind: speed, speed: 70}
  - {by: TL, do: issue_order, from: A, to: B, order: "2", kind: speed, speed: 60}
  - {by: A, do: block, from: A, to: B, cause: H1, kind: rescue, note: Tåget står vid km 4, refused: ORD-12}
  - {by: A, do: block, from: A, to: B, cause: H1, kind: rescue, note: Tåget står mellan A-stad och B-stad}
  - {by: A, do: measure, cause: H1, kind: signal}
  - {by: B, do: measure, cause: H1, kind: signal}
  - {by: A, do: start, cause: H1, refused: ORD-10}
  - {by: A, do: deliver_order, cause: H1, order: "2", method: written, driver: TS}
  - {by: A, do: start, cause: H1}
  - {by: A, do: report_balise, train: "11", from: A, to: B}
---
name: A train without a valid tågorder runs only as far as it is permitted
railway: railways/m.yaml
steps:
  - {by: A, do: report_missing_train_order, train: "11", from: A, to: B, ack: false, as: report}
  - {by: B, do: line_clear, train: "11", from: A, to: B}
  - {by: A, do: train_out, train: "11", from: A, to: B, refused: ORD-11}
  - {by: A, do: permit_without_train_order, train: "11", refused: ORD-11}
  - {by: B, do: acknowledge, entry: report}
  - {by: A, do: permit_without_train_order, train: "11"}
  - {by: A, do: train_out, train: "11", from: A, to: B}
  - {by: C, do: line_clear, train: "11", from: B, to: C}
  - {by: B, do: train_out, train: "11", from: B, to: C, refused: ORD-11}
  - {by: B, do: give_train_order, train: "11"}
  - {by: B, do: train_out, train: "11", from: B, to: C}
---
name: An emergency message is taken however it is put, from anyone on duty
railway: railways/m.yaml
steps:
  - {by: RELIEF, do: emergency, kind: stop_all, refused: GEN-1}
  - {by: A, do: emergency, kind: cut_power, from: A, to: Nowhere, time: "2027-03-01T09:00:00+01:00"}
  - {by: D, do: emergency, kind: stop_train, train: "13", from: D, to: X}
  - {by: B, do: line_clear, train: "11", from: A, to: B}
  - {by: A, do: train_out, train: "11", from: A, to: B, refused: ORD-13}
  - {by: C, do: line_clear, train: "13", from: B, to: C}
  - {by: B, do: train_out, train: "13", from: B, to: C, refused: ORD-13}
  - {by: D, do: line_clear, train: "15", from: C, to: D}
  - {by: C, do: train_out, train: "15", from: C, to: D}
