# AVS: what a block, a start, a measure and a lifting must name.
---
name: A block names a section or a place
railway: railways/m.yaml
steps:
  - {by: A, do: block, cause: W, kind: a_skydd, refused: GEN-4}
  - {by: A, do: block, cause: W, kind: a_skydd, from: A, to: B}
---
name: A section and a place are blocked together only at one's own end
railway: railways/m.yaml
steps:
  - {by: A, do: block, cause: E, kind: e_skydd, from: A, to: B, place: B, refused: [GEN-4, AVS-13]}
  - {by: A, do: block, cause: E, kind: e_skydd, from: A, to: B, place: C, refused: [GEN-4, AVS-13]}
  - {by: A, do: block, cause: E, kind: e_skydd, from: A, to: B, place: A}
---
name: A cause has two different limits, and a halt does not limit a spärrfärd
railway: railways/six-places.yaml
steps:
  - {by: Ald, do: block, cause: S, kind: sparrfard, from: Ald, to: Brö, limits: [Ald, Ald], refused: AVS-13}
  - {by: Ald, do: block, cause: S, kind: sparrfard, from: Ald, to: Brö, limits: [Ald, Hå], refused: AVS-13}
  - {by: Ald, do: block, cause: S, kind: sparrfard, from: Ald, to: Brö, limits: [Ald, Brö]}
  - {by: Ald, do: block, cause: W, kind: a_skydd, from: Ald, to: Brö, limits: [Ald, Hå]}
---
name: Two sections of an E-skydd are joined by the place between them
railway: railways/hs.yaml
steps:
  - {by: B, do: block, cause: E, kind: e_skydd, from: A, to: B}
  - {by: B, do: block, cause: E, kind: e_skydd, from: B, to: C, refused: AVS-13}
  - {by: B, do: block, cause: E, kind: e_skydd, place: B}
  - {by: B, do: block, cause: E, kind: e_skydd, from: B, to: C}
---
name: An E-skydd stays within one dispatcher's area
railway: railways/hs.yaml
steps:
  - {by: B, do: block, cause: E, kind: e_skydd, from: B, to: C}
  - {by: C, do: block, cause: E, kind: e_skydd, place: C}
  - {by: C, do: block, cause: E, kind: e_skydd, from: C, to: S}
  - {by: B, do: block, cause: E, kind: e_skydd, place: B, refused: AVS-13}
---
name: An E-skydd is on main tracks
railway:
  name: Siding
  places:
    A: {name: A-stad, tracks: [1, 2, 3], side_tracks: [3]}
    B: {name: B-stad}
  lines: [{system: M, places: [A, B]}]
steps:
  - {by: A, do: block, cause: E, kind: e_skydd, place: A, tracks: ["2", "3"], refused: AVS-13}
  - {by: A, do: block, cause: E, kind: e_skydd, place: A, tracks: ["1", "2"]}
---
name: A cause has one K16 key out at a time
railway: railways/m.yaml
steps:
  - {by: B, do: block, cause: E, kind: e_skydd, place: B, k16: "7"}
  - {by: B, do: hand_out_key, cause: E, k16: "8", refused: GEN-4}
  - {by: B, do: block, cause: E, kind: e_skydd, from: B, to: C, k16: "8", refused: GEN-4}
  - {by: B, do: report_key, cause: E, status: returned}
  - {by: B, do: hand_out_key, cause: E, k16: "8"}
---
name: Only a K16 key that is out is reported
railway: railways/m.yaml
steps:
  - {by: A, do: block, cause: W, kind: a_skydd, from: A, to: B}
  - {by: A, do: report_key, cause: W, status: returned, refused: GEN-4}
  - {by: A, do: hand_out_key, cause: W, k16: "7"}
  - {by: A, do: report_key, cause: W, status: returned}
  - {by: A, do: report_key, cause: W, status: returned, refused: GEN-4}
---
name: A cause that exists is ended, and once
railway: railways/m.yaml
steps:
  - {by: A, do: block, cause: W, kind: a_skydd, from: A, to: B}
  - {by: A, do: end, cause: V, refused: GEN-4}
  - {by: A, do: end, cause: W}
  - {by: A, do: end, cause: W, refused: GEN-4}
---
name: A block that exists is lifted, and the lifting is asked for once
railway: railways/m.yaml
steps:
  - {by: A, do: lift, from: A, to: B, refused: GEN-4}
  - {by: A, do: block, cause: W, kind: a_skydd, from: A, to: B}
  - {by: A, do: end, cause: W}
  - {by: A, do: lift, from: A, to: B, ack: false, as: ask}
  - {by: A, do: lift, from: A, to: B, refused: GEN-4}
  - {by: B, do: acknowledge, entry: ask}
  - {by: B, do: line_clear, train: "1", from: A, to: B}
---
name: An end is not withdrawn when its name has been given to another cause
railway: railways/m.yaml
steps:
  - {by: A, do: block, cause: W, kind: a_skydd, from: A, to: B}
  - {by: A, do: end, cause: W, as: end}
  - {by: A, do: lift, from: A, to: B}
  - {by: C, do: block, cause: W, kind: a_skydd, from: C, to: D}
  - {by: A, do: withdraw, entry: end, reason: They are still out there, refused: GEN-4}
  - {by: A, do: block, cause: V, kind: a_skydd, from: A, to: B}
---
name: After the lifting a measure comes off, and none goes on
railway: railways/m.yaml
steps:
  - {by: A, do: block, cause: W, kind: a_skydd, from: A, to: B}
  - {by: A, do: measure, cause: W, kind: signal}
  - {by: A, do: end, cause: W}
  - {by: A, do: lift, from: A, to: B}
  - {by: B, do: measure, cause: W, kind: signal, refused: GEN-4}
  - {by: A, do: remove_measure, cause: W, kind: reminder_sign, refused: GEN-4}
  - {by: A, do: remove_measure, cause: W, kind: signal}
---
name: An activity is started once, from a place on its section
railway: railways/m.yaml
steps:
  - {by: A, do: block, cause: S, kind: sparrfard, from: A, to: B}
  - {by: A, do: measure, cause: S, kind: signal}
  - {by: B, do: measure, cause: S, kind: signal}
  - {by: A, do: start, cause: S, origin: C, refused: GEN-4}
  - {by: A, do: start, cause: S, origin: A}
  - {by: A, do: start, cause: S, refused: GEN-4}
---
name: A fault gets no start
railway: railways/m.yaml
steps:
  - {by: A, do: block, cause: Slide, kind: impassable, from: A, to: B}
  - {by: A, do: measure, cause: Slide, kind: signal}
  - {by: B, do: measure, cause: Slide, kind: signal}
  - {by: A, do: start, cause: Slide, refused: GEN-4}
---
name: Work without a block has a site and a name of its own
railway: railways/m.yaml
steps:
  - {by: A, do: s_skydd, cause: S1, refused: GEN-4}
  - {by: A, do: s_skydd, cause: S1, from: A, to: B}
  - {by: A, do: s_skydd, cause: S1, place: A, refused: GEN-4}
  - {by: A, do: end_work, cause: S2, refused: GEN-4}
  - {by: A, do: end_work, cause: S1}
---
name: An amendment says what changes
railway: railways/m.yaml
steps:
  - {by: A, do: block, cause: W, kind: a_skydd, from: A, to: B, supervisor: LA}
  - {by: A, do: amend_cause, cause: W, refused: GEN-4}
  - {by: A, do: amend_cause, cause: W, supervisor: MB}
---
name: The far end keeps its measure against a spärrfärd started behind a train
railway: railways/m.yaml
steps:
  - {by: B, do: line_clear, train: "1", from: A, to: B}
  - {by: A, do: train_out, train: "1", from: A, to: B}
  - {by: A, do: block, cause: S, kind: sparrfard, from: A, to: B}
  - {by: A, do: measure, cause: S, kind: signal}
  - {by: B, do: measure, cause: S, kind: signal}
  - {by: A, do: start, cause: S, after_train: "1"}
  - {by: B, do: remove_measure, cause: S, kind: signal, temporary: true, refused: AVS-10}
---
name: Work does not end before it started
railway: railways/m.yaml
steps:
  - {by: A, do: block, cause: W, kind: a_skydd, from: A, to: B}
  - {by: A, do: measure, cause: W, kind: signal}
  - {by: B, do: measure, cause: W, kind: signal}
  - {by: A, do: start, cause: W}
  - {by: A, do: end, cause: W, time: "2027-03-01T07:05:00+01:00", refused: GEN-5}
