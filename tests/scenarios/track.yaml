---
name: Without block signals a train waits for the one ahead
railway: railways/hs.yaml
duty: {FJ: [A, B, C]}
steps:
  - {by: FJ, do: authority, train: "11", from: B, to: C}
  - {by: FJ, do: depart, train: "13", from: B, to: C, refused: SYS-2}
  - {by: FJ, do: revoke_authority, train: "11", from: B, to: C}
  - {by: FJ, do: depart, train: "11", from: B, to: C, refused: SYS-1}
  - {by: FJ, do: depart, train: "13", from: B, to: C}
  - {by: FJ, do: recall, what: out, train: "13", from: B, to: C}
  - {by: FJ, do: depart, train: "12", from: C, to: B}
  - {by: FJ, do: depart, train: "13", from: B, to: C, deviation: Passed the signal, as: fault}
  - {by: FJ, do: arrive, train: "12", from: C, to: B, as: in}
  - {by: FJ, do: withdraw, entry: in, reason: Not seen}
  - {by: TL, do: resolve_deviation, entry: fault, reason: Both stopped}
  - {by: FJ, do: authority, train: "15", from: B, to: C, refused: SYS-1}
---
name: In system H no train is sent to a closed place, and none is left unstaffed
railway: railways/hs.yaml
steps:
  - {by: B, do: unstaff, place: B, refused: BEV-1}
  - {by: A, do: close, place: A}
  - {by: B, do: authority, train: "12", from: B, to: A, refused: SYS-4}
  - {by: B, do: block, from: A, to: B, track: U, cause: A1, kind: a_skydd}
  - {by: B, do: measure, cause: A1, kind: reminder_sign, refused: AVS-11}
  - {by: B, do: measure, cause: A1, kind: signal}
  - {by: B, do: start, cause: A1}
  - {by: A, do: staff, place: A}
  - {by: B, do: authority, train: "12", from: B, to: A}
---
name: In system H a lone spärrfärd needs one measure, but two to pass the block signal at stop
railway: railways/hs.yaml
duty: {FJ: [A, B, C]}
steps:
  - {by: FJ, do: block, from: B, to: C, cause: S1, kind: sparrfard}
  - {by: FJ, do: measure, cause: S1, kind: signal}
  - {by: FJ, do: pass_signal, cause: S1, from: B, to: C, signal: U1, signal_kind: exit, points: check, refused: SIG-2}
  - {by: FJ, do: start, cause: S1, origin: C, refused: AVS-4}
  - {by: FJ, do: start, cause: S1, origin: B}
  - {by: FJ, do: pass_signal, cause: S1, from: B, to: C, signal: L1, signal_kind: exit_block, points: check, refused: SIG-2}
  - {by: FJ, do: measure, cause: S1, kind: signal, at: C}
  - {by: FJ, do: pass_signal, cause: S1, from: B, to: C, signal: L1, signal_kind: exit_block, points: check}
  - {by: FJ, do: end, cause: S1}
  - {by: FJ, do: lift, from: B, to: C}
  - {by: FJ, do: depart, train: "11", from: B, to: C}
---
name: Shunting follows a train only where there are block signals
railway: railways/hs.yaml
duty: {FJ: [A, B, C]}
steps:
  - {by: FJ, do: depart, train: "11", from: A, to: B}
  - {by: FJ, do: block, from: A, to: B, cause: V1, kind: shunting}
  - {by: FJ, do: measure, cause: V1, kind: signal}
  - {by: FJ, do: start, cause: V1}
  - {by: FJ, do: depart, train: "13", from: B, to: C}
  - {by: FJ, do: block, from: B, to: C, cause: V2, kind: shunting}
  - {by: FJ, do: measure, cause: V2, kind: signal}
  - {by: FJ, do: start, cause: V2, refused: AVS-5}
---
name: A block signal is passed at stop only with the track ahead empty
railway: railways/hs.yaml
duty: {FJ: [A, B, C]}
steps:
  - {by: FJ, do: depart, train: "11", from: A, to: B}
  - {by: FJ, do: pass_signal, train: "13", from: A, to: B, signal: L1, signal_kind: exit_block, points: check, refused: SIG-1}
  - {by: FJ, do: depart, train: "13", from: A, to: B}
  - {by: FJ, do: pass_signal, train: "13", from: A, to: B, signal: L3, signal_kind: intermediate_block, points: check, refused: SIG-3}
  - {by: FJ, do: pass_signal, train: "11", from: A, to: B, signal: L5, signal_kind: intermediate_block, points: check}
  - {by: FJ, do: arrive, train: "11", from: A, to: B}
  - {by: FJ, do: pass_signal, train: "13", from: A, to: B, signal: L3, signal_kind: intermediate_block, points: check}
  - {by: FJ, do: pass_signal, train: "11", from: B, to: C, signal: L7, signal_kind: exit_block, points: check}
  - {by: FJ, do: authority, train: "12", from: C, to: B, refused: SYS-1}
---
name: A reserved route is not freed by time, and holds its track
railway: railways/m.yaml
staffing: {C: unstaffed}
steps:
  - {by: B, do: pass_signal, train: "11", place: B, track: "1", signal: "1/2", signal_kind: entry, points: right, route: normal, as: leave}
  - {by: B, do: pass_signal, place: B, track: "1", signal: "7", signal_kind: dwarf, points: check, refused: SIG-2}
  - {by: B, do: authority, train: "12", place: B, track: "1", refused: SIG-5}
  - {by: B, do: authority, train: "12", place: B, track: "2"}
  - {by: B, do: signal_passed, entry: leave}
  - {wait: 6}
  - {by: B, do: release_overlap, entry: leave, basis: elapsed, refused: SIG-5}
  - {by: B, do: release_overlap, entry: leave, basis: standing}
  - {by: B, do: pass_signal, train: "11", from: B, to: D, signal: U1, signal_kind: exit, points: check, refused: SIG-1}
  - {by: B, do: pass_signal, train: "11", place: B, signal: alla, signal_kind: all, points: check, refused: SIG-4}
  - {by: D, do: pass_signal, train: "11", place: C, signal: alla, signal_kind: all, points: right, points_locked: true, refused: SIG-4}
  - {by: D, do: line_clear, train: "11", from: B, to: D}
  - {by: B, do: train_out, train: "11", from: B, to: D}
  - {by: D, do: pass_signal, train: "11", place: C, signal: alla, signal_kind: all, points: check}
---
name: Limits lie on the section, and an E-skydd in M is one section and one place
railway: railways/m.yaml
duty: {FJ: [A, B, C]}
steps:
  - {by: FJ, do: block, from: A, to: B, cause: A1, kind: a_skydd, limits: [A, C], refused: AVS-13}
  - {by: FJ, do: block, from: A, to: C, cause: E1, kind: e_skydd, refused: AVS-13}
  - {by: FJ, do: block, from: A, to: B, place: B, cause: E1, kind: e_skydd}
  - {by: FJ, do: block, from: B, to: C, cause: E1, kind: e_skydd, refused: AVS-13}
  - {by: FJ, do: authority, train: "11", place: B, track: "2", refused: AVS-12}
  - {by: FJ, do: block, from: B, to: C, cause: E1, kind: a_skydd, refused: GEN-4}
---
name: An S-skydd blocks nothing, and an overdue job frees nothing
railway: railways/m.yaml
steps:
  - {by: A, do: s_skydd, from: A, to: B, cause: S9, supervisor: TS}
  - {by: B, do: line_clear, train: "11", from: A, to: B}
  - {by: B, do: end_work, cause: S9}
  - {by: B, do: block, from: B, to: C, cause: A1, kind: a_skydd, until: "2027-03-01T08:30:00+01:00"}
  - {wait: 60}
  - {by: C, do: line_clear, train: "11", from: B, to: C, refused: TAM-3}
  - {by: C, do: amend_cause, cause: A1, until: "2027-03-01T10:30:00+01:00"}
---
name: Work at a place does not start in front of an admitted train
railway: railways/m.yaml
steps:
  - {by: B, do: authority, train: "11", place: B, track: "1"}
  - {by: B, do: block, place: B, tracks: ["1"], cause: A1, kind: a_skydd}
  - {by: B, do: measure, cause: A1, kind: track}
  - {by: B, do: start, cause: A1, refused: AVS-5}
  - {by: B, do: stable, train: "11", place: B, track: "2"}
  - {by: B, do: start, cause: A1}
---
name: Work does not start behind one of two trains, whose order the book cannot vouch for
railway: railways/hs.yaml
duty: {FJ: [A, B, C]}
steps:
  - {by: FJ, do: depart, train: "11", from: A, to: B}
  - {by: FJ, do: depart, train: "13", from: A, to: B}
  - {by: FJ, do: block, from: A, to: B, cause: A1, kind: a_skydd}
  - {by: FJ, do: measure, cause: A1, kind: signal}
  - {by: FJ, do: measure, cause: A1, kind: signal, at: B}
  - {by: FJ, do: start, cause: A1, after_train: "13", refused: AVS-5}
  - {by: FJ, do: arrive, train: "11", from: A, to: B}
  - {by: FJ, do: start, cause: A1, after_train: "13"}
---
name: A measure comes off the lifted half of a split block, and stays on the other
railway: railways/m.yaml
staffing: {B: unstaffed}
steps:
  - {by: A, do: block, from: A, to: C, cause: F1, kind: impassable}
  - {by: B, do: staff, place: B}
  - {by: B, do: measure, cause: F1, kind: signal}
  - {by: B, do: end, cause: F1}
  - {by: A, do: lift, from: A, to: B}
  - {by: B, do: remove_measure, cause: F1, kind: signal}
  - {by: B, do: remove_measure, cause: F1, kind: signal, refused: AVS-10}
