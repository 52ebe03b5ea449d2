---
name: A safety matter is signed for by the kontrolldriftplatser, and answered by the controller
railway: railways/m.yaml
steps:
  - {by: B, do: report, subject: safety, text: Solkurva, refused: GEN-4}
  - {by: B, do: report, subject: safety, from: B, to: C, refused: GEN-4}
  - {by: B, do: report, subject: safety, from: B, to: C, text: Solkurva, ack: false, as: matter}
  - {by: A, do: acknowledge, entry: matter, refused: GEN-2}
  - {by: C, do: acknowledge, entry: matter}
  - {by: B, do: answer_report, entry: matter, refused: GEN-1}
  - {by: TL, do: answer_report, entry: matter, text: Order kommer, ack: false, as: answer}
  - {by: B, do: acknowledge, entry: answer}
  - {by: TL, do: answer_report, entry: matter, refused: GEN-4}
---
name: What a driver says reaches the other end and the controller, unless it is routine
railway: railways/m.yaml
steps:
  - {by: A, do: inform, place: A, party: LF, text: Renar vid spåret, ack: false, as: deer}
  - {by: B, do: acknowledge, entry: deer}
  - {by: TL, do: answer_report, entry: deer}
  - {by: A, do: inform, place: A, party: LF, text: Kaffet är slut, routine: true, ack: false, as: coffee}
  - {by: B, do: acknowledge, entry: coffee, refused: GEN-2}
  - {by: TL, do: answer_report, entry: coffee, refused: GEN-4}
---
name: A track fault reaches the controller, and planned work does not
railway: railways/m.yaml
steps:
  - {by: A, do: block, from: A, to: B, cause: F, kind: impassable, as: fault}
  - {by: TL, do: answer_report, entry: fault}
  - {by: A, do: block, from: A, to: B, cause: W, kind: a_skydd, as: work}
  - {by: TL, do: answer_report, entry: work, refused: GEN-4}
---
name: A report to an external place waits for the call, and holds nothing up
railway: railways/m.yaml
steps:
  - {by: D, do: report, subject: sequence, from: D, to: X, text: 13 går före 11, ack: false, as: later}
  - {by: D, do: line_clear, train: "12", from: X, to: D, oral: EXT}
  - {by: D, do: acknowledge, entry: later, refused: GEN-2}
  - {by: D, do: acknowledge, entry: later, oral: EXT}
  - {by: D, do: report, subject: call, receiver: X, text: Föraren söker dig, oral: EXT, as: at-once}
  - {by: D, do: acknowledge, entry: at-once, oral: EXT, refused: GEN-2}
---
name: A report needs another dispatcher to hear it
railway: railways/m.yaml
staffing: {C: unstaffed}
steps:
  - {by: A, do: report, subject: call, receiver: A, text: Hej, refused: GEN-4}
  - {by: A, do: report, subject: call, receiver: C, text: Hej, refused: GEN-4}
  - {by: A, do: report, subject: delivery, receiver: B, train: "11", order: "1", refused: GEN-4}
  - {by: TL, do: issue_order, order: "1", kind: speed, speed: 40, from: B, to: D}
  - {by: A, do: report, subject: delivery, receiver: B, train: "11", order: "1", ack: false, as: ask}
  - {by: B, do: acknowledge, entry: ask}
---
name: A report is no oral exchange, and cannot be disputed as one
railway: railways/m.yaml
steps:
  - {by: D, do: report, subject: safety, place: D, text: Rök, oral: EXT, ack: false, as: smoke}
  - {by: C, do: dispute, entry: smoke, reason: Nobody rang, refused: GEN-3}
  - {by: C, do: acknowledge, entry: smoke}
---
name: A later kontrolldriftplats lets the train go only once it has signed for the delivery
railway: railways/m.yaml
steps:
  - {by: TL, do: issue_order, order: "1", kind: speed, speed: 40, from: A, to: C, km_from: 10, km_to: 14}
  - {by: A, do: deliver_order, order: "1", train: "11", method: system, ack: false, as: told}
  - {by: C, do: acknowledge, entry: told, refused: GEN-2}
  - {by: B, do: line_clear, train: "11", from: A, to: B}
  - {by: A, do: train_out, train: "11", from: A, to: B}
  - {by: B, do: train_in, train: "11", from: A, to: B}
  - {by: C, do: line_clear, train: "11", from: B, to: C}
  - {by: B, do: authority, train: "11", from: B, to: C, refused: ORD-3}
  - {by: B, do: acknowledge, entry: told}
  - {by: B, do: authority, train: "11", from: B, to: C}
---
name: An external kontrolldriftplats is rung after the driver has the order
railway: railways/m.yaml
steps:
  - {by: TL, do: issue_order, order: "1", kind: speed, speed: 40, place: X}
  - {by: D, do: deliver_order, order: "1", train: "11", method: system, as: told}
  - {by: D, do: acknowledge, entry: told, oral: EXT}
---
name: The contact dispatcher takes the closed place's alarms, and the end of its S-skydd
railway: railways/m.yaml
steps:
  - {by: D, do: s_skydd, cause: S1, place: D}
  - {by: D, do: close, place: D, contact: A, agreement: Växel 1 ligger mot spår 2, oral: EXT}
  - {by: A, do: close, place: A, refused: BEV-12}
  - {by: B, do: end_work, cause: S1, refused: GEN-1}
  - {by: A, do: end_work, cause: S1}
  - {by: A, do: close, place: A}
---
name: The contact dispatcher lets a spärrfärd past a listed signal
railway: railways/m.yaml
steps:
  - {by: C, do: block, place: C, cause: "1", kind: sparrfard}
  - {by: C, do: block, place: C, cause: "2", kind: shunting}
  - {by: C, do: close, place: C, contact: B, signals: ["5"]}
  - {by: B, do: pass_signal, signal: "5", signal_kind: intermediate, place: C, points: check, cause: "2", refused: BEV-12}
  - {by: B, do: pass_signal, signal: "5", signal_kind: intermediate, place: C, points: check, cause: "1"}
---
name: The distance dispatcher hears that the train is in at the place that has been staffed
railway: railways/branch.yaml
steps:
  - {by: A, do: line_clear, train: "11", from: D, to: F, turnback: F, return_train: "12"}
  - {by: D, do: train_out, train: "11", from: D, to: F}
  - {wait: 20}
  - {by: D, do: arrival_report, train: "11", place: F}
  - {by: NY, do: staff, place: F, driver_unreached: true, as: staffed}
  - {by: NY, do: train_in, train: "11", from: D, to: F, ack: false, as: in}
  - {by: A, do: acknowledge, entry: in}
  - {by: NY, do: end_note, entry: staffed}
---
name: An S-skydd and a turnback do not share a section
railway: railways/m.yaml
staffing: {B: unstaffed}
steps:
  - {by: A, do: s_skydd, cause: S1, place: B}
  - {by: C, do: line_clear, train: "11", from: A, to: C, turnback: B, return_train: "12", refused: VND-4}
  - {by: A, do: end_work, cause: S1}
  - {by: C, do: line_clear, train: "11", from: A, to: C, turnback: B, return_train: "12"}
  - {by: A, do: s_skydd, cause: S2, from: A, to: C, refused: VND-4}
  - {by: A, do: s_skydd, cause: S2, place: A}
---
name: In system H the far signal is blocked, and unblocked, by request and confirmation
railway: railways/hs.yaml
steps:
  - {by: B, do: block, from: B, to: C, cause: "1", kind: a_skydd, ack: false, as: block}
  - {by: B, do: request_measure, cause: "1", refused: AVS-14}
  - {by: C, do: acknowledge, entry: block}
  - {by: B, do: request_measure, cause: "1"}
  - {by: C, do: measure, cause: "1", kind: signal}
  - {by: B, do: request_measure, cause: "1", remove: true, refused: AVS-14}
  - {by: C, do: remove_measure, cause: "1", kind: signal, refused: AVS-10}
  - {by: B, do: end, cause: "1"}
  - {by: B, do: request_measure, cause: "1", remove: true}
  - {by: C, do: remove_measure, cause: "1", kind: signal, ack: false, as: free}
  - {by: B, do: acknowledge, entry: free}
  - {by: B, do: lift, from: B, to: C, doubted: none}
  - {by: B, do: block, from: B, to: C, cause: "2", kind: a_skydd}
  - {by: C, do: measure, cause: "2", kind: signal}
  - {by: B, do: end, cause: "2"}
  - {by: B, do: lift, from: B, to: C, doubted: DBT-8}
---
name: A cause that comes after the signal was unblocked needs it blocked again
railway: railways/hs.yaml
steps:
  - {by: B, do: block, from: B, to: C, cause: "1", kind: a_skydd}
  - {by: B, do: measure, cause: "1", kind: signal}
  - {by: C, do: measure, cause: "1", kind: signal}
  - {by: B, do: end, cause: "1"}
  - {by: C, do: remove_measure, cause: "1", kind: signal}
  - {by: B, do: depart, train: "11", from: B, to: C, refused: SYS-1}
  - {by: B, do: block, from: B, to: C, cause: "2", kind: a_skydd}
  - {by: B, do: start, cause: "2", refused: AVS-4}
---
name: In system M a measure stays until the lifting, and nobody asks for it
railway: railways/m.yaml
steps:
  - {by: A, do: block, from: A, to: B, cause: "1", kind: a_skydd}
  - {by: A, do: request_measure, cause: "1", refused: GEN-4}
  - {by: B, do: measure, cause: "1", kind: reminder_sign, confirmed: false}
  - {by: A, do: end, cause: "1"}
  - {by: B, do: remove_measure, cause: "1", kind: reminder_sign, refused: AVS-10}
---
name: The other end is told of a spärrfärd that is to come in, and it may go out again
railway: railways/hs.yaml
steps:
  - {by: B, do: block, from: B, to: C, cause: "1", kind: sparrfard, small_vehicles: true}
  - {by: B, do: measure, cause: "1", kind: signal}
  - {by: C, do: measure, cause: "1", kind: signal}
  - {by: B, do: start, cause: "1", again: true, refused: GEN-4}
  - {by: B, do: start, cause: "1", destination: A, refused: GEN-4}
  - {by: B, do: start, cause: "1", confirmed: false, refused: GEN-8}
  - {by: B, do: start, cause: "1", destination: C, entry_point: Byvägen, ack: false, as: start}
  - {by: C, do: acknowledge, entry: start}
  - {by: C, do: start, cause: "1", refused: GEN-4}
  - {by: TL, do: issue_order, order: "1", kind: speed, speed: 20, from: B, to: C}
  - {by: C, do: start, cause: "1", again: true, refused: ORD-10}
  - {by: C, do: deliver_order, order: "1", cause: "1", method: system}
  - {by: C, do: start, cause: "1", again: true}
  - {by: C, do: report, subject: coming_in, cause: "1", receiver: B}
---
name: An order names its crossing or signal, and an empty one is not signed
railway: railways/m.yaml
steps:
  - {by: TL, do: issue_order, from: A, to: B, order: "1", kind: other, refused: ORD-1}
  - {by: TL, do: issue_order, from: A, to: B, order: "1", kind: crossing_fault, refused: ORD-1}
  - {by: TL, do: issue_order, from: A, to: B, order: "1", kind: signal_fault, crossing: Byvägen, refused: ORD-1}
  - {by: TL, do: issue_order, from: A, to: B, order: "1", kind: returning_banker, refused: ORD-1}
  - {by: TL, do: issue_order, from: A, to: B, order: "1", kind: crossing_fault, crossing: Byvägen}
  - {by: TL, do: issue_order, from: A, to: B, order: "2", kind: returning_banker, km_from: 0}
  - {by: TL, do: issue_order, from: A, to: B, order: "3", kind: balise_information, confirmed: false}
---
name: A barred track's measure comes off for one train that has the order, and goes back on
railway: railways/m.yaml
steps:
  - {by: TL, do: issue_order, order: "1", kind: speed, speed: 20, place: B, track: "1", track_barred: true}
  - {by: B, do: report_passing, order: "1", refused: GEN-4}
  - {by: B, do: secure_order, order: "1", kind: points}
  - {by: B, do: report_passing, order: "1", refused: ORD-15}
  - {by: B, do: unsecure_order, order: "1", train: "11", refused: ORD-15}
  - {by: B, do: deliver_order, order: "1", train: "11", method: system}
  - {by: B, do: deliver_order, order: "1", train: "13", method: system}
  - {by: B, do: unsecure_order, order: "1", train: "11"}
  - {by: B, do: unsecure_order, order: "1", train: "13", refused: ORD-15}
  - {by: B, do: authority, train: "15", place: B, track: "1", refused: ORD-3}
  - {by: B, do: authority, train: "11", place: B, track: "1"}
  - {by: B, do: report_passing, order: "1"}
  - {by: B, do: report_passing, order: "1", refused: ORD-15}
  - {by: B, do: secure_order, order: "1", kind: points}
  - {by: B, do: unsecure_order, order: "1", train: "13"}
---
name: Authority past an order's measure takes it off
railway: railways/m.yaml
steps:
  - {by: TL, do: issue_order, order: "1", kind: speed, speed: 40, signalling: none, reason: sudden, from: A, to: B}
  - {by: A, do: secure_order, order: "1", kind: signal}
  - {by: A, do: deliver_order, order: "1", train: "11", method: system, speed_set: true}
  - {by: B, do: line_clear, train: "11", from: A, to: B}
  - {by: A, do: authority, train: "11", from: A, to: B}
  - {by: A, do: report_passing, order: "1"}
  - {by: A, do: secure_order, order: "1", kind: signal}
  - {by: A, do: train_out, train: "11", from: A, to: B}
  - {by: A, do: report_passing, order: "1", refused: ORD-15}
---
name: With no exit signal a train is stopped outside the place until it has confirmed
railway: railways/m.yaml
steps:
  - {by: TL, do: issue_order, order: "1", kind: speed, speed: 40, signalling: none, reason: sudden, from: B, to: C, excluded: [B, C]}
  - {by: B, do: secure_order, order: "1", kind: signal, at_entry: true}
  - {by: B, do: line_clear, train: "11", from: A, to: B}
  - {by: A, do: train_out, train: "11", from: A, to: B}
  - {by: B, do: authority, train: "11", place: B, track: "1", refused: ORD-3}
  - {by: B, do: deliver_order, order: "1", train: "11", method: system}
  - {by: B, do: authority, train: "11", place: B, track: "1", refused: ORD-8}
  - {by: B, do: deliver_order, order: "1", train: "11", method: system, speed_set: true}
  - {by: B, do: authority, train: "11", place: B, track: "1"}
---
name: A tågorder is extended to a time that lies ahead
railway: railways/m.yaml
steps:
  - {by: A, do: extend_train_order, train: "11", until: "2027-03-01T07:00:00+01:00", refused: ORD-11}
  - {by: A, do: extend_train_order, train: "11", until: "2027-03-01T14:00:00+01:00"}
---
name: An extra train waits for the meets of its körplan, until they are dropped
railway: railways/m.yaml
timetable: timetables/no-meet.csv
steps:
  - {by: TL, do: extra_train, order: "1", train: "91", from: A, to: B, timetable: [{place: A, departure: "10:15"}, {place: B, arrival: "10:25"}]}
  - {by: A, do: receipt_order, order: "1"}
  - {by: B, do: receipt_order, order: "1"}
  - {wait: 135}
  - {by: B, do: line_clear, train: "91", from: A, to: B}
  - {by: A, do: authority, train: "91", from: A, to: B, refused: KM-2}
  - {by: TL, do: cancel_train, order: "2", train: "12", from: C, to: A, date: "2027-03-01"}
  - {by: A, do: authority, train: "91", from: A, to: B, refused: KM-2}
  - {by: A, do: deliver_order, order: "2", train: "91", method: system}
  - {by: A, do: authority, train: "91", from: A, to: B}
---
name: An annulled extra train leaves no meet behind
railway: railways/m.yaml
timetable: timetables/no-meet.csv
steps:
  - {by: TL, do: extra_train, order: "1", train: "91", from: A, to: B, timetable: [{place: A, departure: "10:15"}, {place: B, arrival: "10:25"}]}
  - {by: TL, do: annul_order, order: "2", annuls: "1"}
  - {by: TL, do: extra_train, order: "3", train: "91", from: A, to: B}
  - {by: A, do: receipt_order, order: "3"}
  - {by: B, do: receipt_order, order: "3"}
  - {by: B, do: line_clear, train: "91", from: A, to: B}
  - {by: A, do: authority, train: "91", from: A, to: B}
---
name: The new meeting place secures its train, and then orders the old one
railway: railways/m.yaml
timetable: timetables/meet-at-c.csv
steps:
  - {wait: 30}
  - {by: B, do: line_clear, train: "12", from: C, to: B}
  - {by: TL, do: order_meet, order: "1", train: "12", meets: "11", place: B, moved_from: C}
  - {by: C, do: deliver_order, order: "1", train: "12", method: system}
  - {by: B, do: pass_on_meet, order: "1", refused: KM-4}
  - {by: B, do: set_reminder, train: "11", place: B}
  - {by: C, do: authority, train: "12", from: C, to: B, refused: KM-4}
  - {by: C, do: pass_on_meet, order: "1", refused: GEN-1}
  - {by: B, do: pass_on_meet, order: "1", ack: false, as: moved}
  - {by: C, do: authority, train: "12", from: C, to: B, refused: KM-4}
  - {by: C, do: acknowledge, entry: moved}
  - {by: C, do: authority, train: "12", from: C, to: B}
---
name: The places between are ordered too, and a new meet has nothing to pass on
railway: railways/m.yaml
steps:
  - {by: TL, do: order_meet, order: "1", train: "12", meets: "11", place: C}
  - {by: C, do: pass_on_meet, order: "1", refused: GEN-4}
  - {by: TL, do: order_meet, order: "2", train: "12", meets: "11", place: A, moved_from: C}
  - {by: A, do: set_reminder, train: "11", place: A}
  - {by: A, do: remove_reminder, train: "11", place: A, temporary: true, refused: KM-5}
  - {by: C, do: deliver_order, order: "2", train: "12", method: system}
  - {by: B, do: line_clear, train: "12", from: C, to: B}
  - {by: C, do: authority, train: "12", from: C, to: B, refused: KM-4}
  - {by: A, do: pass_on_meet, order: "2", ack: false, as: moved}
  - {by: B, do: acknowledge, entry: moved}
  - {by: C, do: acknowledge, entry: moved}
  - {by: C, do: authority, train: "12", from: C, to: B}
---
name: The measure is off for one train at a time, whichever way the next is let go
railway: railways/hs.yaml
steps:
  - {by: TL, do: issue_order, order: "1", kind: speed, from: A, to: B, speed: 40, second_speed: 20, refused: ORD-1}
  - {by: TL, do: issue_order, order: "1", kind: speed, from: A, to: B, speed: 40, signalling: none, reason: sudden}
  - {by: A, do: secure_order, order: "1", kind: signal}
  - {by: A, do: deliver_order, order: "1", train: "11", method: system, speed_set: true}
  - {by: A, do: deliver_order, order: "1", train: "13", method: system, speed_set: true}
  - {by: A, do: unsecure_order, order: "1", train: "11"}
  - {by: A, do: authority, train: "13", from: A, to: B, refused: ORD-15}
---
name: The end that made the block asks for the far signal
railway: railways/hs.yaml
steps:
  - {by: B, do: block, from: B, to: C, cause: "1", kind: a_skydd}
  - {by: C, do: request_measure, cause: "1", refused: AVS-14}
---
name: A train without the order is doubted to be in on the barred track
railway: railways/m.yaml
steps:
  - {by: TL, do: issue_order, order: "1", kind: speed, place: B, track: "1", speed: 20, track_barred: true}
  - {by: B, do: line_clear, train: "11", from: A, to: B}
  - {by: A, do: train_out, train: "11", from: A, to: B}
  - {wait: 10}
  - {by: B, do: train_in, train: "11", from: A, to: B, basis: seen, track: "1", doubted: DBT-9}
  - {by: B, do: line_clear, train: "13", from: A, to: B}
  - {by: A, do: train_out, train: "13", from: A, to: B}
  - {wait: 10}
  - {by: B, do: train_in, train: "13", from: A, to: B, basis: seen, track: "2", doubted: none}
---
name: Permission without a tågorder ends when another journey of the number sets out
railway: railways/m.yaml
steps:
  - {by: A, do: report_missing_train_order, train: "11", from: A, to: B}
  - {by: A, do: permit_without_train_order, train: "11"}
  - {by: B, do: line_clear, train: "11", from: A, to: B}
  - {by: A, do: train_out, train: "11", from: A, to: B}
  - {by: B, do: train_in, train: "11", from: A, to: B}
  - {by: C, do: line_clear, train: "11", from: B, to: C}
  - {by: B, do: authority, train: "11", from: B, to: C, refused: ORD-11}
  - {by: C, do: recall, train: "11", from: B, to: C, what: clear}
  - {wait: 1440}
  - {by: B, do: line_clear, train: "11", from: A, to: B}
  - {by: A, do: train_out, train: "11", from: A, to: B}
  - {by: B, do: train_in, train: "11", from: A, to: B}
  - {by: C, do: line_clear, train: "11", from: B, to: C}
  - {by: B, do: authority, train: "11", from: B, to: C}
---
name: A train that is written as in has passed the measure at that place
railway: railways/m.yaml
steps:
  - {by: TL, do: issue_order, order: "1", kind: speed, speed: 20, place: B, track: "1", track_barred: true}
  - {by: B, do: secure_order, order: "1", kind: points}
  - {by: B, do: deliver_order, order: "1", train: "11", method: system}
  - {by: B, do: line_clear, train: "11", from: A, to: B}
  - {by: A, do: train_out, train: "11", from: A, to: B}
  - {by: B, do: authority, train: "11", place: B, track: "1"}
  - {by: B, do: train_in, train: "11", from: A, to: B}
  - {by: B, do: report_passing, order: "1", refused: ORD-15}
  - {by: B, do: secure_order, order: "1", kind: points}
