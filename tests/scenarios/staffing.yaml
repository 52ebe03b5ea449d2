---
name: No clear towards a closed end, whose train waits to be acknowledged
railway: railways/m.yaml
steps:
  - {by: A, do: line_clear, train: "12", from: B, to: A}
  - {by: B, do: close, place: B, refused: BEV-11}
  - {by: A, do: close, place: A}
  - {by: B, do: train_out, train: "12", from: B, to: A, as: out}
  - {by: A, do: acknowledge, entry: out, refused: GEN-2}
  - {by: A, do: staff, place: A}
  - {by: A, do: train_in, train: "12", from: B, to: A}
  - {by: A, do: close, place: A}
  - {by: B, do: line_clear, train: "11", from: A, to: B, refused: TAM-4}
  - {by: B, do: block, from: A, to: B, cause: A1, kind: a_skydd, refused: AVS-1}
  - {by: B, do: block, from: A, to: B, cause: A1, kind: a_skydd, accident: true}
  - {by: B, do: measure, cause: A1, kind: signal}
  - {by: B, do: start, cause: A1}
---
name: Both ends of a section with a train are never closed
railway: railways/m.yaml
staffing: {B: unstaffed}
steps:
  - {by: C, do: line_clear, train: "11", from: A, to: C}
  - {by: A, do: train_out, train: "11", from: A, to: C}
  - {by: A, do: close, place: A}
  - {by: C, do: close, place: C, refused: BEV-10}
  - {by: B, do: staff, place: B, train_position: past, refused: BEV-5}
  - {by: A, do: staff, place: A}
  - {by: B, do: staff, place: B, train_position: past}
  - {by: C, do: close, place: C}
---
name: A change of staffing is acknowledged before the next clear, and answered before the next change
railway: railways/m.yaml
steps:
  - {by: B, do: unstaff, place: B, ack: false, as: change}
  - {by: C, do: unstaff, place: C, refused: BEV-15}
  - {by: C, do: acknowledge, entry: change}
  - {by: C, do: line_clear, train: "11", from: A, to: C, refused: BEV-14}
  - {by: D, do: line_clear, train: "13", from: C, to: D}
  - {by: A, do: acknowledge, entry: change}
  - {by: C, do: line_clear, train: "11", from: A, to: C}
  - {by: B, do: staff, place: B, refused: BEV-8}
---
name: One announcement covers one change
railway: railways/m.yaml
staffing: {B: unstaffed}
steps:
  - {by: TL, do: announce_staffing, place: B, state: staffed}
  - {by: A, do: close, place: A}
  - {by: C, do: close, place: C}
  - {by: B, do: staff, place: B, refused: BEV-4}
  - {by: C, do: staff, place: C}
  - {by: B, do: staff, place: B}
  - {by: B, do: unstaff, place: B, refused: BEV-4}
---
name: A train that stands at the place, or a blocked through route, keeps it staffed
railway: railways/m.yaml
steps:
  - {by: B, do: line_clear, train: "11", from: A, to: B}
  - {by: A, do: train_out, train: "11", from: A, to: B}
  - {by: B, do: train_in, train: "11", from: A, to: B}
  - {by: B, do: unstaff, place: B, refused: BEV-2}
  - {by: B, do: stable, train: "11", place: B, becomes: "12"}
  - {by: B, do: unstaff, place: B, refused: BEV-2}
  - {by: B, do: stable, train: "12", place: B, track: "2"}
  - {by: B, do: block, place: B, cause: F1, kind: impassable}
  - {by: B, do: unstaff, place: B, refused: BEV-2}
  - {by: B, do: end, cause: F1}
  - {by: B, do: lift, place: B, track: "1"}
  - {by: B, do: unstaff, place: B}
---
name: Spärrfärder on both sides consult, and a D-skydd keeps its boundary staffed
railway: railways/m.yaml
steps:
  - {by: A, do: block, from: A, to: B, cause: S1, kind: sparrfard}
  - {by: C, do: block, from: B, to: C, cause: S2, kind: sparrfard}
  - {by: C, do: block, from: B, to: C, cause: D1, kind: d_skydd}
  - {by: B, do: unstaff, place: B, consulted: true, refused: BEV-3}
  - {by: C, do: end, cause: D1}
  - {by: B, do: unstaff, place: B, refused: BEV-6}
  - {by: B, do: unstaff, place: B, consulted: true}
  - {by: B, do: staff, place: B}
  - {by: A, do: end, cause: S1}
  - {by: A, do: lift, from: A, to: B}
  - {by: B, do: line_clear, train: "11", from: A, to: B}
  - {by: C, do: line_clear, train: "11", from: B, to: C, refused: TAM-3}
---
name: Unstaffing does not put work behind a train where the line forbids it
railway: railways/branch.yaml
steps:
  - {by: B, do: close, place: B, toward: D}
  - {by: D, do: line_clear, train: "13", from: B, to: D, refused: TAM-4}
  - {by: A, do: block, from: A, to: B, cause: A1, kind: a_skydd}
  - {by: C, do: line_clear, train: "11", from: B, to: C}
  - {by: B, do: train_out, train: "11", from: B, to: C}
  - {by: B, do: unstaff, place: B, refused: BEV-7}
  - {by: C, do: train_in, train: "11", from: B, to: C}
  - {by: B, do: unstaff, place: B}
  - {by: B, do: staff, place: B}
  - {by: D, do: line_clear, train: "13", from: B, to: D}
---
name: Staffing behind a train leaves it on both sections
railway: railways/m.yaml
staffing: {B: unstaffed}
steps:
  - {by: C, do: line_clear, train: "11", from: A, to: C}
  - {by: A, do: train_out, train: "11", from: A, to: C, k16: "7"}
  - {by: A, do: block, from: A, to: C, cause: F1, kind: impassable}
  - {by: B, do: staff, place: B, train_position: past}
  - {by: B, do: train_in, train: "11", from: A, to: B}
  - {by: C, do: train_in, train: "11", from: B, to: C, refused: TAM-7}
  - {by: C, do: train_in, train: "11", from: B, to: C, k16_returned: true}
  - {by: B, do: end, cause: F1}
  - {by: A, do: lift, from: A, to: B}
  - {by: C, do: line_clear, train: "13", from: B, to: C, refused: TAM-3}
  - {by: B, do: unstaff, place: B}
  - {by: A, do: lift, from: A, to: C}
---
name: Work between two closed places has a contact dispatcher
railway: railways/m.yaml
steps:
  - {by: A, do: block, from: A, to: B, cause: S1, kind: sparrfard}
  - {by: A, do: close, place: A, refused: AVS-4}
  - {by: A, do: measure, cause: S1, kind: signal}
  - {by: B, do: measure, cause: S1, kind: signal}
  - {by: A, do: start, cause: S1}
  - {by: A, do: close, place: A}
  - {by: B, do: close, place: B, refused: BEV-12}
  - {by: B, do: close, place: B, contact: D, signals: ["1/2"]}
  - {by: D, do: close, place: D, oral: XK, refused: BEV-12}
  - {by: D, do: pass_signal, cause: S1, place: B, signal: "2/1", signal_kind: entry, points: check, refused: BEV-12}
  - {by: D, do: pass_signal, cause: S1, place: B, signal: "1/2", signal_kind: entry, points: check}
  - {by: C, do: end, cause: S1, refused: GEN-1}
  - {by: D, do: end, cause: S1}
  - {by: B, do: staff, place: B}
  - {by: A, do: staff, place: A}
  - {by: A, do: lift, from: A, to: B}
---
name: An external neighbour closes and reopens by telephone
railway: railways/m.yaml
steps:
  - {by: D, do: close, place: X, oral: XK}
  - {by: D, do: line_clear, train: "12", from: X, to: D, oral: XK, refused: TAM-4}
  - {by: D, do: staff, place: X, oral: XK}
  - {by: D, do: line_clear, train: "12", from: X, to: D, oral: XK}
---
name: A turnback ends only when the train is back, and the origin may close meanwhile
railway: railways/branch.yaml
steps:
  - {by: A, do: line_clear, train: "11", from: D, to: F, turnback: F, return_train: "12"}
  - {by: D, do: train_out, train: "11", from: D, to: F}
  - {by: F, do: staff, place: F, refused: VND-5}
  - {by: A, do: close, place: A, refused: VND-6}
  - {by: D, do: arrival_report, train: "11", place: F}
  - {by: A, do: train_in, train: "11", from: D, to: F, refused: VND-3}
  - {by: D, do: train_in, train: "11", from: D, to: F, refused: VND-3}
  - {by: E, do: staff, place: E, refused: VND-5}
  - {by: D, do: close, place: D}
  - {by: D, do: staff, place: D}
  - {by: D, do: authority, train: "12", from: F, to: D}
  - {by: D, do: close, place: D, refused: VND-6}
  - {by: D, do: revoke_authority, train: "12", from: F, to: D}
  - {by: F, do: staff, place: F}
  - {by: F, do: train_in, train: "11", from: D, to: F}
  - {by: F, do: authority, train: "12", from: F, to: D, refused: TAM-1}
  - {by: D, do: line_clear, train: "12", from: F, to: D}
---
name: The distance dispatcher blocks but takes no measure, and is no neighbour
railway: railways/branch.yaml
steps:
  - {by: D, do: block, from: D, to: F, cause: A1, kind: a_skydd}
  - {by: A, do: measure, cause: A1, kind: signal, refused: VND-1}
  - {by: D, do: measure, cause: A1, kind: signal}
  - {by: D, do: start, cause: A1}
  - {by: D, do: end, cause: A1}
  - {by: A, do: lift, from: D, to: F}
  - {by: TL, do: reassign_duty, place: B, to: A, reason: Short of staff}
  - {by: A, do: line_clear, train: "11", from: D, to: F, turnback: F, return_train: "12", refused: VND-1}
---
name: A turnback between staffed places returns from the place in between
railway: railways/m.yaml
staffing: {B: unstaffed}
steps:
  - {by: C, do: line_clear, train: "11", from: A, to: C, turnback: B, return_train: "12"}
  - {by: A, do: train_out, train: "11", from: A, to: C}
  - {by: C, do: close, place: C, refused: VND-6}
  - {by: A, do: arrival_report, train: "11", place: B}
  - {by: A, do: authority, train: "14", from: B, to: A, refused: VND-2}
  - {by: A, do: authority, train: "12", from: B, to: A}
  - {by: A, do: train_in, train: "11", from: A, to: C}
  - {by: A, do: line_clear, train: "14", from: C, to: A}
---
name: A place is staffed once the work that reached past it has ended
railway: railways/m.yaml
staffing: {B: unstaffed}
steps:
  - {by: A, do: block, from: A, to: C, cause: A1, kind: a_skydd, limits: [C, A]}
  - {by: B, do: staff, place: B, refused: BEV-9}
  - {by: A, do: end, cause: A1}
  - {by: B, do: staff, place: B}
---
name: Only a rescue goes out during a turnback
railway: railways/branch.yaml
steps:
  - {by: A, do: line_clear, train: "11", from: D, to: F, turnback: F, return_train: "12"}
  - {by: D, do: train_out, train: "11", from: D, to: F}
  - {by: D, do: block, from: D, to: F, cause: S1, kind: sparrfard}
  - {by: D, do: block, from: D, to: F, cause: H1, kind: rescue}
  - {by: D, do: measure, cause: S1, kind: signal}
  - {by: D, do: start, cause: S1, after_train: "11", refused: VND-4}
  - {by: D, do: start, cause: H1}
---
name: a train that is brought back before its inanmälan still stands at the place
railway: railways/m.yaml
steps:
  - {by: B, do: line_clear, train: "11", from: A, to: B}
  - {by: C, do: line_clear, train: "11", from: B, to: C}
  - {by: A, do: train_out, train: "11", from: A, to: B}
  - {by: B, do: train_out, train: "11", from: B, to: C}
  - {by: B, do: recall, what: out, train: "11", from: B, to: C}
  - {by: B, do: train_in, train: "11", from: A, to: B}
  - {by: C, do: recall, what: clear, train: "11", from: B, to: C}
  - {by: B, do: unstaff, place: B, refused: BEV-2}
---
name: A halt is not staffed
railway: railways/six-places.yaml
steps:
  - {by: KL, do: staff, place: Hå, refused: GEN-4}
---
name: A place is staffed only by its own dispatcher, and once
railway: railways/m.yaml
staffing: {B: unstaffed}
steps:
  - {by: B, do: unstaff, place: B, refused: GEN-4}
  - {by: KL, do: staff, place: B, at: A, refused: GEN-1}
  - {by: KL, do: staff, place: B}
  - {by: MN, do: staff, place: B, refused: [GEN-4, HND-1]}
---
name: A change of staffing is announced in the name of the place that changes
railway: railways/m.yaml
staffing: {B: unstaffed}
steps:
  - {by: KL, do: announce_staffing, place: B, state: staffed, at: A, refused: GEN-1}
  - {by: KL, do: announce_staffing, place: B, state: staffed}
---
name: A place closes only towards a line that it is open to
railway: railways/branch.yaml
steps:
  - {by: B, do: close, place: B, toward: D}
  - {by: B, do: close, place: B, toward: D, refused: GEN-4}
---
name: A place that is closed towards one of its two lines is not left unstaffed
railway: railways/m.yaml
steps:
  - {by: B, do: close, place: B, toward: C}
  - {by: B, do: unstaff, place: B, refused: BEV-1}
  - {by: B, do: staff, place: B}
  - {by: B, do: unstaff, place: B}
---
name: The contact dispatcher is on duty at another place
railway: railways/m.yaml
steps:
  - {by: B, do: block, cause: W, kind: a_skydd, place: B, tracks: ["2"]}
  - {by: B, do: close, place: B, contact: B, refused: BEV-12}
  - {by: B, do: close, place: B, contact: KL, refused: BEV-12}
  - {by: B, do: close, place: B, contact: C}
---
name: A permission to pass a signal is ended before the place is left
railway: railways/m.yaml
steps:
  - {by: B, do: pass_signal, signal: D3, signal_kind: dwarf, place: B, track: "1", as: pass, points: check}
  - {by: B, do: unstaff, place: B, refused: BEV-15}
  - {by: B, do: release_overlap, entry: pass, basis: standing}
  - {by: B, do: unstaff, place: B}
---
name: A junction may be staffed to lift a block, and nothing then runs on two sections of one name
railway: railways/parallel.yaml
steps:
  - {by: C, do: block, cause: Slide, kind: impassable, from: B, to: C}
  - {by: B, do: staff, place: B}
  - {by: B, do: end, cause: Slide}
  - {by: B, do: lift, from: B, to: C}
  - {by: C, do: line_clear, train: "1", from: B, to: C, refused: BEV-1}
---
name: A block over several sections keeps them all through a merge and a split
railway:
  name: Four places
  rules: sao
  places:
    A: {name: A-stad}
    B: {name: B-stad, may_be_unstaffed: true}
    C: {name: C-stad}
    D: {name: D-stad}
  lines: [{system: M, places: [A, B, C, D]}]
steps:
  - {by: A, do: block, cause: P, kind: power_off, from: A, to: D, until: "2027-03-01T12:00:00+01:00"}
  - {by: B, do: unstaff, place: B}
  - {by: C, do: line_clear, train: "1", from: A, to: C, refused: TAM-3}
  - {by: D, do: line_clear, train: "1", from: C, to: D, refused: TAM-3}
  - {by: B, do: staff, place: B, refused: BEV-9}
  - {by: A, do: end, cause: P}
  - {by: B, do: staff, place: B}
  - {by: B, do: line_clear, train: "1", from: A, to: B, refused: TAM-3}
  - {by: C, do: line_clear, train: "1", from: B, to: C, refused: TAM-3}
  - {by: D, do: line_clear, train: "1", from: C, to: D, refused: TAM-3}
  - {by: B, do: lift, from: B, to: C}
  - {by: C, do: line_clear, train: "1", from: B, to: C}
  - {by: B, do: line_clear, train: "2", from: A, to: B, refused: TAM-3}
---
name: A fault goes back to its own section after two merges and two splits
railway: railways/m.yaml
steps:
  - {by: B, do: block, cause: Slide, kind: impassable, from: B, to: C}
  - {by: B, do: unstaff, place: B}
  - {by: C, do: unstaff, place: C}
  - {by: D, do: line_clear, train: "1", from: A, to: D, refused: TAM-3}
  - {by: B, do: staff, place: B}
  - {by: C, do: staff, place: C}
  - {by: B, do: line_clear, train: "1", from: A, to: B}
  - {by: C, do: line_clear, train: "2", from: B, to: C, refused: TAM-3}
  - {by: D, do: line_clear, train: "3", from: C, to: D}
---
name: A train that has left a place behind is past it when it is staffed again
railway: railways/m.yaml
steps:
  - {by: C, do: line_clear, train: "1", from: B, to: C}
  - {by: B, do: train_out, train: "1", from: B, to: C}
  - {by: B, do: unstaff, place: B}
  - {by: B, do: staff, place: B, train_position: at, refused: BEV-8}
  - {by: B, do: staff, place: B, train_position: before, refused: BEV-8}
  - {by: B, do: staff, place: B, train_position: past}
---
name: A train that work was started behind is past the work's nearer limit
railway: railways/m.yaml
staffing: {B: unstaffed}
steps:
  - {by: C, do: line_clear, train: "1", from: A, to: C}
  - {by: A, do: train_out, train: "1", from: A, to: C}
  - {by: A, do: block, cause: W, kind: a_skydd, from: A, to: C, limits: [B, C]}
  - {by: A, do: measure, cause: W, kind: signal}
  - {by: C, do: measure, cause: W, kind: signal}
  - {by: A, do: start, cause: W, after_train: "1"}
  - {by: B, do: staff, place: B, train_position: before, refused: BEV-8}
  - {by: B, do: staff, place: B, train_position: past}
---
name: A train is not past the end of the line
railway: railways/terminus.yaml
steps:
  - {by: B, do: unstaff, place: B}
  - {by: A, do: train_out, train: "1", from: A, to: B, deviation: It left without line clear}
  - {by: B, do: staff, place: B, train_position: past, refused: BEV-8}
  - {by: B, do: staff, place: B, train_position: at}
---
name: No train is bound for an unstaffed junction along the line that it has closed
railway: railways/shut-junction.yaml
steps:
  - {by: J, do: close, place: J, toward: C}
  - {by: C, do: authority, train: "1", from: C, to: J}
  - {by: J, do: unstaff, place: J, refused: BEV-2}
  - {by: C, do: revoke_authority, train: "1", from: C, to: J}
  - {by: J, do: unstaff, place: J}
  - {by: C, do: authority, train: "1", from: C, to: J, refused: SYS-4}
---
name: Nobody places a train that the book does not have on the section
railway: railways/m.yaml
steps:
  - {by: B, do: unstaff, place: B}
  - {by: B, do: staff, place: B, train_position: past, refused: BEV-8}
  - {by: B, do: staff, place: B}
