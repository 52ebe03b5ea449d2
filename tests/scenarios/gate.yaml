# One question, asked alike by a clear, an authority, a departure, a start and a signal at stop.
---
name: A train does not leave over a blocked track at a place
railway: railways/m.yaml
steps:
  - {by: B, do: line_clear, train: "1", from: A, to: B}
  - {by: A, do: train_out, train: "1", from: A, to: B}
  - {wait: 10}
  - {by: B, do: train_in, train: "1", from: A, to: B, track: "1"}
  - {by: B, do: block, cause: Rail, kind: impassable, place: B, tracks: ["1"]}
  - {by: C, do: line_clear, train: "1", from: B, to: C}
  - {by: B, do: authority, train: "1", from: B, to: C, refused: AVS-12}
  - {by: B, do: train_out, train: "1", from: B, to: C, refused: AVS-12}
  - {by: B, do: pass_signal, signal: B2, signal_kind: exit, train: "1", from: B, to: C, points: check, refused: [AVS-12, SIG-1]}
  - {by: B, do: end, cause: Rail}
  - {by: B, do: lift, place: B}
  - {by: B, do: authority, train: "1", from: B, to: C}
---
name: A train leaves from its own track while another is blocked
railway: railways/m.yaml
steps:
  - {by: B, do: line_clear, train: "1", from: A, to: B}
  - {by: A, do: train_out, train: "1", from: A, to: B}
  - {wait: 10}
  - {by: B, do: train_in, train: "1", from: A, to: B, track: "1"}
  - {by: B, do: block, cause: Rail, kind: impassable, place: B, tracks: ["2"]}
  - {by: C, do: line_clear, train: "1", from: B, to: C}
  - {by: B, do: authority, train: "1", from: B, to: C}
---
name: No train leaves a place whose tracks are all blocked
railway: railways/m.yaml
steps:
  - {by: B, do: block, cause: Flood, kind: impassable, place: B}
  - {by: C, do: line_clear, train: "1", from: B, to: C}
  - {by: B, do: authority, train: "1", from: B, to: C, refused: AVS-12}
---
name: Work does not start on the track of a train that has authority out
railway: railways/m.yaml
steps:
  - {by: B, do: line_clear, train: "1", from: A, to: B}
  - {by: A, do: train_out, train: "1", from: A, to: B}
  - {wait: 10}
  - {by: B, do: train_in, train: "1", from: A, to: B, track: "1"}
  - {by: C, do: line_clear, train: "1", from: B, to: C}
  - {by: B, do: authority, train: "1", from: B, to: C}
  - {by: B, do: block, cause: W, kind: a_skydd, place: B, tracks: ["1"]}
  - {by: B, do: measure, cause: W, kind: signal}
  - {by: B, do: start, cause: W, refused: AVS-5}
  - {by: B, do: revoke_authority, train: "1", from: B, to: C}
  - {by: B, do: start, cause: W}
---
name: A spärrfärd that passes a signal needs the orders issued since its start
railway: railways/m.yaml
steps:
  - {by: A, do: block, cause: S, kind: sparrfard, from: A, to: B}
  - {by: A, do: measure, cause: S, kind: signal}
  - {by: B, do: measure, cause: S, kind: signal}
  - {by: A, do: start, cause: S}
  - {by: TL, do: issue_order, order: "1", kind: speed, from: A, to: B, speed: 20}
  - {by: A, do: pass_signal, signal: A2, signal_kind: exit, cause: S, points: check, refused: ORD-10}
  - {by: A, do: deliver_order, order: "1", cause: S, method: system}
  - {by: A, do: pass_signal, signal: A2, signal_kind: exit, cause: S, points: check}
---
name: A train on the line needs a new order before it passes a signal
railway: railways/hs.yaml
steps:
  - {by: A, do: depart, train: "1", from: A, to: B}
  - {by: TL, do: issue_order, order: "1", kind: speed, from: A, to: B, speed: 20}
  - {by: A, do: pass_signal, signal: U3, signal_kind: intermediate_block, train: "1", from: A, to: B, points: check, refused: [ORD-3, SIG-1]}
  - {by: A, do: deliver_order, order: "1", train: "1", method: system}
  - {by: A, do: pass_signal, signal: U3, signal_kind: intermediate_block, train: "1", from: A, to: B, points: check}
---
name: A train on the line needs a new order, and a confirmation, to go on after a revoked authority
railway: railways/m.yaml
steps:
  - {by: B, do: line_clear, train: "1", from: A, to: B}
  - {by: A, do: train_out, train: "1", from: A, to: B}
  - {by: A, do: revoke_authority, train: "1", from: A, to: B}
  - {by: TL, do: issue_order, order: "1", kind: speed, from: A, to: B, speed: 20}
  - {by: A, do: authority, train: "1", from: A, to: B, refused: ORD-3}
  - {by: A, do: deliver_order, order: "1", train: "1", method: system}
  - {by: A, do: authority, train: "1", from: A, to: B, confirmed: false, refused: GEN-8}
  - {by: A, do: authority, train: "1", from: A, to: B}
---
name: A train on the line goes on only if it is past the fault
railway: railways/m.yaml
steps:
  - {by: B, do: line_clear, train: "1", from: A, to: B}
  - {by: A, do: train_out, train: "1", from: A, to: B}
  - {by: A, do: revoke_authority, train: "1", from: A, to: B}
  - {by: A, do: block, cause: Rail, kind: impassable, from: A, to: B}
  - {by: A, do: authority, train: "1", from: A, to: B, refused: TAM-3}
  - {by: A, do: authority, train: "1", from: A, to: B, past_fault: true}
---
name: A train passes a block signal only if it is past the fault
railway: railways/hs.yaml
steps:
  - {by: A, do: depart, train: "1", from: A, to: B}
  - {by: A, do: block, cause: Rail, kind: impassable, from: A, to: B, track: U}
  - {by: A, do: pass_signal, signal: U3, signal_kind: intermediate_block, train: "1", from: A, to: B, points: check, refused: [SYS-1, SIG-1]}
  - {by: A, do: pass_signal, signal: U3, signal_kind: intermediate_block, train: "1", from: A, to: B, past_fault: true, points: check}
---
name: A train that has not left is not past any fault
railway: railways/hs.yaml
steps:
  - {by: A, do: block, cause: Rail, kind: impassable, from: A, to: B, track: U}
  - {by: A, do: authority, train: "1", from: A, to: B, past_fault: true, refused: SYS-1}
---
name: Being past a fault does not let a train go on towards a rescue that has started
railway: railways/m.yaml
steps:
  - {by: B, do: line_clear, train: "1", from: A, to: B}
  - {by: A, do: train_out, train: "1", from: A, to: B}
  - {by: A, do: revoke_authority, train: "1", from: A, to: B}
  - {by: B, do: block, cause: R, kind: rescue, from: A, to: B}
  - {by: A, do: measure, cause: R, kind: signal}
  - {by: B, do: measure, cause: R, kind: signal}
  - {by: B, do: start, cause: R}
  - {by: A, do: authority, train: "1", from: A, to: B, past_fault: true, refused: TAM-3}
---
name: A deviation at a place stops permissions there
railway: railways/m.yaml
steps:
  - {by: B, do: block, cause: W, kind: a_skydd, place: B, tracks: ["1"]}
  - {by: B, do: measure, cause: W, kind: signal}
  - {by: B, do: start, cause: W}
  - {by: B, do: end, cause: W, as: end}
  - {by: B, do: lift, place: B}
  - {by: B, do: authority, train: "1", place: B, track: "1"}
  - {by: B, do: withdraw, entry: end, reason: They are still out there, as: withdrawn}
  - {by: B, do: authority, train: "2", place: B, track: "2", refused: GEN-7}
  - {by: B, do: pass_signal, signal: D3, signal_kind: dwarf, place: B, track: "2", points: check, refused: GEN-7}
  - {by: TL, do: resolve_deviation, entry: withdrawn, reason: Train 1 has been stopped}
  - {by: B, do: authority, train: "2", place: B, track: "2"}
---
name: No train is sent to the unstaffed end of a line while a track is blocked there
railway: railways/branch.yaml
steps:
  - {by: A, do: block, cause: Rail, kind: impassable, place: F}
  - {by: A, do: line_clear, train: "11", from: D, to: F, turnback: F, return_train: "12"}
  - {by: D, do: authority, train: "11", from: D, to: F, refused: AVS-12}
  - {by: A, do: end, cause: Rail}
  - {by: A, do: lift, place: F}
  - {by: D, do: authority, train: "11", from: D, to: F}
---
name: Work does not start at the unstaffed end of a line while a train is bound there
railway: railways/branch.yaml
steps:
  - {by: A, do: line_clear, train: "11", from: D, to: F, turnback: F, return_train: "12"}
  - {by: D, do: train_out, train: "11", from: D, to: F}
  - {by: A, do: block, cause: W, kind: a_skydd, place: F}
  - {by: A, do: start, cause: W, refused: AVS-5}
---
name: An order for a stretch holds a train that starts from its end place
railway: railways/m.yaml
steps:
  - {by: TL, do: issue_order, order: "1", kind: speed, from: A, to: B, speed: 20}
  - {by: C, do: line_clear, train: "1", from: B, to: C}
  - {by: B, do: authority, train: "1", from: B, to: C, refused: ORD-3}
  - {by: B, do: deliver_order, order: "1", train: "1", method: system}
  - {by: B, do: authority, train: "1", from: B, to: C}
---
name: An order holds at an end place only if its km lie near it
railway: railways/m.yaml
steps:
  - {by: TL, do: issue_order, order: "1", kind: speed, from: A, to: B, speed: 20, km_from: 3, km_to: 4}
  - {by: C, do: line_clear, train: "1", from: B, to: C}
  - {by: B, do: authority, train: "1", from: B, to: C}
  - {by: B, do: revoke_authority, train: "1", from: B, to: C}
  - {by: TL, do: issue_order, order: "2", kind: speed, from: A, to: B, speed: 20, km_from: 10.5, km_to: 11}
  - {by: B, do: authority, train: "1", from: B, to: C, refused: ORD-3}
---
name: An order does not hold at an end place that it leaves out
railway: railways/m.yaml
steps:
  - {by: TL, do: issue_order, order: "1", kind: speed, from: A, to: B, speed: 20, excluded: [B]}
  - {by: C, do: line_clear, train: "1", from: B, to: C}
  - {by: B, do: authority, train: "1", from: B, to: C}
---
name: An order on a branch holds trains through its unstaffed junction
railway: railways/branch.yaml
staffing: {B: unstaffed}
steps:
  - {by: TL, do: issue_order, order: "1", kind: speed, from: B, to: D, speed: 20}
  - {by: C, do: line_clear, train: "1", from: A, to: C}
  - {by: A, do: authority, train: "1", from: A, to: C, refused: ORD-3}
  - {by: A, do: deliver_order, order: "1", train: "1", method: system}
  - {by: A, do: authority, train: "1", from: A, to: C}
---
name: An order on a branch that leaves out the junction does not hold trains through it
railway: railways/branch.yaml
staffing: {B: unstaffed}
steps:
  - {by: TL, do: issue_order, order: "1", kind: speed, from: B, to: D, speed: 20, excluded: [B]}
  - {by: C, do: line_clear, train: "1", from: A, to: C}
  - {by: A, do: authority, train: "1", from: A, to: C}
---
name: Permission without a tågorder covers the whole section or nothing
railway: railways/m.yaml
staffing: {B: unstaffed}
steps:
  - {by: A, do: report_missing_train_order, train: "1", from: A, to: B}
  - {by: A, do: permit_without_train_order, train: "1"}
  - {by: C, do: line_clear, train: "1", from: A, to: C}
  - {by: A, do: authority, train: "1", from: A, to: C, refused: ORD-11}
  - {by: A, do: report_missing_train_order, train: "1", from: A, to: C}
  - {by: A, do: permit_without_train_order, train: "1"}
  - {by: A, do: authority, train: "1", from: A, to: C}
---
name: An emergency keeps its extent when a place is staffed
railway: railways/m.yaml
staffing: {B: unstaffed}
steps:
  - {by: A, do: emergency, kind: stop_all, place: A, as: stop}
  - {by: B, do: staff, place: B}
  - {by: C, do: line_clear, train: "1", from: B, to: C}
  - {by: B, do: authority, train: "1", from: B, to: C, refused: ORD-13}
  - {by: B, do: authority, train: "2", place: B, track: "1", refused: ORD-13}
  - {by: TL, do: end_emergency, entry: stop, reason: The line is clear}
  - {by: B, do: authority, train: "1", from: B, to: C}
---
name: On a loop an order is for the way that it names
railway: railways/loop.yaml
steps:
  - {by: TL, do: issue_order, order: "1", kind: speed, from: A, to: C, via: [D], speed: 20, excluded: [A, C]}
  - {by: C, do: line_clear, train: "1", from: A, to: C}
  - {by: A, do: authority, train: "1", from: A, to: C}
  - {by: D, do: line_clear, train: "2", from: A, to: D}
  - {by: A, do: authority, train: "2", from: A, to: D, refused: ORD-3}
---
name: Where two ways remain an order must say which
railway: railways/loop.yaml
staffing: {Q: staffed}
steps:
  - {by: TL, do: issue_order, order: "1", kind: speed, from: A, to: C, speed: 20, refused: GEN-4}
  - {by: TL, do: issue_order, order: "1", kind: speed, from: A, to: C, via: [Q], speed: 20, excluded: [A, C]}
  - {by: D, do: line_clear, train: "1", from: A, to: D}
  - {by: A, do: authority, train: "1", from: A, to: D}
  - {by: Q, do: line_clear, train: "2", from: A, to: Q}
  - {by: A, do: authority, train: "2", from: A, to: Q, refused: ORD-3}
---
name: An emergency between two places on a loop covers both ways
railway: railways/loop.yaml
steps:
  - {by: A, do: emergency, kind: stop_all, from: A, to: C}
  - {by: D, do: line_clear, train: "1", from: A, to: D}
  - {by: A, do: authority, train: "1", from: A, to: D, refused: ORD-13}
  - {by: C, do: line_clear, train: "2", from: A, to: C}
  - {by: A, do: authority, train: "2", from: A, to: C, refused: ORD-13}
---
name: A train that has been recalled cannot be written in
railway: railways/m.yaml
steps:
  - {by: B, do: line_clear, train: "1", from: A, to: B}
  - {by: A, do: train_out, train: "1", from: A, to: B}
  - {by: A, do: recall, what: out, train: "1", from: A, to: B}
  - {by: B, do: train_in, train: "1", from: A, to: B, refused: TAM-5}
  - {by: A, do: train_out, train: "1", from: A, to: B}
  - {by: B, do: train_in, train: "1", from: A, to: B}
---
name: A train that left without a clear cannot be written in while its recall waits
railway: railways/m.yaml
steps:
  - {by: A, do: train_out, train: "1", from: A, to: B, deviation: It left without line clear}
  - {by: A, do: recall, what: out, train: "1", from: A, to: B, ack: false}
  - {by: B, do: train_in, train: "1", from: A, to: B, refused: TAM-5}
---
name: In system H a train that has been recalled cannot arrive
railway: railways/hs.yaml
steps:
  - {by: A, do: depart, train: "1", from: A, to: B}
  - {by: A, do: recall, what: out, train: "1", from: A, to: B, ack: false}
  - {by: B, do: arrive, train: "1", from: A, to: B, refused: TAM-5}
---
name: A deviation at a place stops a train from leaving over its tracks
railway: railways/m.yaml
steps:
  - {by: B, do: block, cause: W, kind: a_skydd, place: B, tracks: ["1"]}
  - {by: B, do: measure, cause: W, kind: signal}
  - {by: B, do: start, cause: W}
  - {by: B, do: end, cause: W, as: end}
  - {by: B, do: lift, place: B}
  - {by: B, do: authority, train: "1", place: B, track: "1"}
  - {by: B, do: withdraw, entry: end, reason: They are still out there, as: withdrawn}
  - {by: C, do: line_clear, train: "2", from: B, to: C}
  - {by: B, do: authority, train: "2", from: B, to: C, refused: GEN-7}
---
name: A train on an unknown track leaves past started work only on a confirmation
railway: railways/m.yaml
steps:
  - {by: B, do: line_clear, train: "1", from: A, to: B}
  - {by: A, do: train_out, train: "1", from: A, to: B}
  - {wait: 10}
  - {by: B, do: train_in, train: "1", from: A, to: B}
  - {by: B, do: block, cause: W, kind: a_skydd, place: B, tracks: ["1"]}
  - {by: B, do: measure, cause: W, kind: signal}
  - {by: B, do: start, cause: W}
  - {by: C, do: line_clear, train: "1", from: B, to: C}
  - {by: B, do: authority, train: "1", from: B, to: C, confirmed: false, refused: GEN-8}
---
name: A train is not let on towards a rescue that set out from the end it is bound for
railway: railways/m.yaml
steps:
  - {by: B, do: line_clear, train: "1", from: A, to: B}
  - {by: A, do: train_out, train: "1", from: A, to: B}
  - {by: A, do: revoke_authority, train: "1", from: A, to: B}
  - {by: B, do: block, cause: R, kind: rescue, from: A, to: B}
  - {by: A, do: measure, cause: R, kind: signal}
  - {by: B, do: measure, cause: R, kind: signal}
  - {by: B, do: start, cause: R, origin: B, after_train: "1", refused: AVS-5}
---
name: Train out needs no confirmation while work goes on at another track
railway: railways/m.yaml
steps:
  - {by: B, do: block, cause: W, kind: a_skydd, place: B, tracks: ["2"]}
  - {by: B, do: measure, cause: W, kind: signal}
  - {by: B, do: start, cause: W}
  - {by: C, do: line_clear, train: "1", from: B, to: C}
  - {by: B, do: train_out, train: "1", from: B, to: C, confirmed: false}
---
name: A train that stands on a track may leave it so that work that has not started can begin
railway: railways/m.yaml
steps:
  - {by: B, do: line_clear, train: "1", from: A, to: B}
  - {by: A, do: train_out, train: "1", from: A, to: B}
  - {by: B, do: authority, train: "1", place: B, track: "1"}
  - {by: B, do: train_in, train: "1", from: A, to: B}
  - {by: B, do: block, cause: W, kind: a_skydd, place: B, tracks: ["1"]}
  - {by: C, do: line_clear, train: "1", from: B, to: C}
  - {by: B, do: authority, train: "1", from: B, to: C}
---
name: An order delivered before the clear at the place where a train with no plan stands goes with it, when one person keeps two places
railway: railways/m.yaml
duty: {P: [B, C]}
steps:
  - {by: TL, do: issue_order, order: "1", kind: speed, speed: 40, from: B, to: C, excluded: [B]}
  - {by: P, do: line_clear, train: "1", from: A, to: B}
  - {by: A, do: train_out, train: "1", from: A, to: B}
  - {by: P, do: train_in, train: "1", from: A, to: B}
  - {by: P, do: deliver_order, order: "1", train: "1", method: system}
  - {by: P, do: line_clear, train: "1", from: B, to: C}
  - {by: P, do: authority, train: "1", from: B, to: C}
---
name: A train with no plan that stands at B is given an order by the dispatcher ahead, and passes through
railway: railways/m.yaml
steps:
  - {by: B, do: line_clear, train: "1", from: A, to: B}
  - {by: A, do: train_out, train: "1", from: A, to: B}
  - {by: B, do: train_in, train: "1", from: A, to: B}
  - {by: TL, do: issue_order, order: "1", kind: speed, speed: 40, from: B, to: C}
  - {by: C, do: deliver_order, order: "1", train: "1", method: system}
  - {by: C, do: line_clear, train: "1", from: B, to: C}
  - {by: B, do: authority, train: "1", from: B, to: C}
---
name: No train is sent into a closed place where work has started
railway: railways/m.yaml
steps:
  - {by: C, do: block, cause: W, kind: a_skydd, place: C}
  - {by: C, do: measure, cause: W, kind: signal}
  - {by: C, do: start, cause: W}
  - {by: C, do: line_clear, train: "1", from: B, to: C}
  - {by: C, do: close, place: C, contact: B}
  - {by: B, do: authority, train: "1", from: B, to: C, refused: AVS-12}
---
name: A stretch order holds a train bound for its closed end place
railway: railways/m.yaml
steps:
  - {by: TL, do: issue_order, order: "1", kind: speed, speed: 20, from: C, to: D, excluded: [D]}
  - {by: C, do: line_clear, train: "1", from: B, to: C}
  - {by: C, do: close, place: C}
  - {by: B, do: authority, train: "1", from: B, to: C, refused: ORD-3}
---
name: A train held on the line for a rescue is not let past the entry signal
railway: railways/m.yaml
steps:
  - {by: B, do: line_clear, train: "1", from: A, to: B}
  - {by: A, do: train_out, train: "1", from: A, to: B}
  - {by: A, do: revoke_authority, train: "1", from: A, to: B}
  - {by: B, do: block, cause: R, kind: rescue, from: A, to: B}
  - {by: A, do: measure, cause: R, kind: signal}
  - {by: B, do: measure, cause: R, kind: signal}
  - {by: B, do: start, cause: R}
  - {by: A, do: authority, train: "1", from: A, to: B, refused: TAM-3}
  - {by: B, do: pass_signal, train: "1", place: B, track: "1", signal: B1, signal_kind: entry, points: check, refused: SIG-1}
---
name: A place does not close in front of a train that it could not have let in
railway: railways/m.yaml
steps:
  - {by: C, do: line_clear, train: "1", from: B, to: C}
  - {by: B, do: train_out, train: "1", from: B, to: C}
  - {by: TL, do: issue_order, order: "1", kind: speed, speed: 20, from: C, to: D}
  - {by: C, do: close, place: C, refused: ORD-3}
  - {by: C, do: deliver_order, order: "1", train: "1", method: system}
  - {by: C, do: close, place: C}
---
name: The sender gives a train the orders of the closed place that it is bound for
railway: railways/m.yaml
steps:
  - {by: TL, do: issue_order, order: "1", kind: speed, speed: 20, from: C, to: D}
  - {by: C, do: line_clear, train: "1", from: B, to: C}
  - {by: C, do: close, place: C}
  - {by: B, do: deliver_order, order: "1", train: "1", method: system}
  - {by: B, do: authority, train: "1", from: B, to: C}
---
name: A train that was let in to a free track may be sent to a closed place with work on another
railway: railways/m.yaml
steps:
  - {by: C, do: block, cause: W, kind: a_skydd, place: C, tracks: ["2"]}
  - {by: C, do: measure, cause: W, kind: signal}
  - {by: C, do: start, cause: W}
  - {by: C, do: line_clear, train: "1", from: B, to: C}
  - {by: C, do: authority, train: "1", place: C, track: "1"}
  - {by: C, do: close, place: C, contact: B}
  - {by: B, do: authority, train: "1", from: B, to: C}
---
name: A return train whose authority was revoked does not get a new one without a tågorder
railway: railways/branch.yaml
steps:
  - {by: A, do: line_clear, train: "11", from: D, to: F, turnback: F, return_train: "12"}
  - {by: D, do: train_out, train: "11", from: D, to: F}
  - {wait: 20}
  - {by: D, do: arrival_report, train: "11", place: F}
  - {by: D, do: authority, train: "12", from: F, to: D}
  - {by: D, do: revoke_authority, train: "12", from: F, to: D}
  - {by: A, do: report_missing_train_order, train: "12", from: F, to: D}
  - {by: D, do: authority, train: "12", from: F, to: D, refused: ORD-11}
---
name: A train that is stopped on the line may go on, though the end that it left is now unstaffed
railway: railways/branch.yaml
steps:
  - {by: F, do: staff, place: F}
  - {by: D, do: line_clear, train: "12", from: F, to: D}
  - {by: F, do: train_out, train: "12", from: F, to: D}
  - {by: F, do: revoke_authority, train: "12", from: F, to: D}
  - {by: F, do: unstaff, place: F, consulted: true}
  - {by: A, do: authority, train: "12", from: F, to: D}
---
name: Help does not pass a signal towards a train that has authority out from the track
railway: railways/m.yaml
steps:
  - {by: B, do: line_clear, train: "1", from: A, to: B}
  - {by: A, do: train_out, train: "1", from: A, to: B}
  - {wait: 15}
  - {by: B, do: train_in, train: "1", from: A, to: B, track: "2"}
  - {by: C, do: line_clear, train: "1", from: B, to: C}
  - {by: B, do: authority, train: "1", from: B, to: C}
  - {by: B, do: block, cause: H, kind: a_skydd, accident: true, place: B, tracks: ["2"]}
  - {by: B, do: pass_signal, cause: H, place: B, track: "2", signal: "21", signal_kind: dwarf, points: check, refused: SIG-2}
  - {by: B, do: revoke_authority, train: "1", from: B, to: C}
  - {by: B, do: pass_signal, cause: H, place: B, track: "2", signal: "21", signal_kind: dwarf, points: check}
---
name: A return train is not let onto a section that an earlier one of its number holds again
railway: railways/branch.yaml
steps:
  - {by: A, do: line_clear, train: "11", from: D, to: F, turnback: F, return_train: "12"}
  - {by: D, do: train_out, train: "11", from: D, to: F}
  - {wait: 20}
  - {by: D, do: arrival_report, train: "11", place: F}
  - {by: D, do: authority, train: "12", from: F, to: D}
  - {wait: 20}
  - {by: D, do: train_in, train: "11", from: D, to: F, as: first}
  - {by: D, do: stable, train: "12", place: D}
  - {by: A, do: line_clear, train: "13", from: D, to: F, turnback: F, return_train: "12"}
  - {by: D, do: train_out, train: "13", from: D, to: F}
  - {wait: 20}
  - {by: D, do: arrival_report, train: "13", place: F}
  - {by: D, do: withdraw, entry: first, reason: A wagon is missing, as: w}
  - {by: TL, do: resolve_deviation, entry: w, reason: Looked into}
  - {by: D, do: authority, train: "12", from: F, to: D, refused: TAM-2}
---
name: A return train that may still be where it turned gets no new authority when cancelled
railway: railways/branch.yaml
steps:
  - {by: A, do: line_clear, train: "11", from: D, to: F, turnback: F, return_train: "12"}
  - {by: D, do: train_out, train: "11", from: D, to: F}
  - {wait: 20}
  - {by: D, do: arrival_report, train: "11", place: F}
  - {by: D, do: authority, train: "12", from: F, to: D}
  - {by: D, do: revoke_authority, train: "12", from: F, to: D}
  - {by: TL, do: cancel_train, order: "1", train: "12", from: F, to: D}
  - {by: D, do: authority, train: "12", from: F, to: D, refused: ORD-4}
  - {by: TL, do: annul_order, order: "2", annuls: "1"}
  - {by: D, do: authority, train: "12", from: F, to: D}
---
name: A return train that may still be where it turned needs that place's orders
railway: railways/branch.yaml
steps:
  - {by: A, do: line_clear, train: "11", from: D, to: F, turnback: F, return_train: "12"}
  - {by: D, do: train_out, train: "11", from: D, to: F}
  - {wait: 20}
  - {by: D, do: arrival_report, train: "11", place: F}
  - {by: D, do: authority, train: "12", from: F, to: D}
  - {by: D, do: revoke_authority, train: "12", from: F, to: D}
  - {by: TL, do: issue_order, order: "1", kind: other, place: F, text: Stop short of the buffer}
  - {by: D, do: authority, train: "12", from: F, to: D, refused: ORD-3}
