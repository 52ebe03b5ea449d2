# TAM, SYS and VND: the steps of a train, each in its turn.
---
name: Only a request that was made is cancelled
railway: railways/m.yaml
steps:
  - {by: A, do: cancel_request, train: "1", from: A, to: B, refused: GEN-4}
  - {by: A, do: request_clear, train: "1", from: A, to: B}
  - {by: A, do: cancel_request, train: "1", from: A, to: B}
---
name: A clear that has been given is recalled, and not declined
railway: railways/m.yaml
steps:
  - {by: B, do: line_clear, train: "1", from: A, to: B}
  - {by: B, do: decline_clear, train: "1", from: A, to: B, refused: GEN-4}
  - {by: B, do: recall, what: clear, train: "1", from: A, to: B}
  - {by: B, do: decline_clear, train: "1", from: A, to: B}
---
name: No line clear is given to an unstaffed place
railway: railways/m.yaml
staffing: {B: unstaffed}
steps:
  - {by: A, do: line_clear, train: "1", from: B, to: A, refused: TAM-4}
  - {by: A, do: line_clear, train: "1", from: C, to: A}
---
name: No train is let out, or reported out, to a place inside the section
railway: railways/m.yaml
staffing: {B: unstaffed}
steps:
  - {by: C, do: line_clear, train: "1", from: A, to: C}
  - {by: A, do: authority, train: "1", from: A, to: B, refused: TAM-1}
  - {by: A, do: train_out, train: "1", from: A, to: B, refused: TAM-1}
  - {by: A, do: authority, train: "1", from: A, to: C}
  - {by: A, do: train_out, train: "1", from: A, to: C}
---
name: A line clear lets one train out once
railway: railways/m.yaml
steps:
  - {by: B, do: line_clear, train: "1", from: A, to: B}
  - {by: A, do: train_out, train: "1", from: A, to: B}
  - {by: A, do: train_out, train: "1", from: A, to: B, refused: TAM-1}
  - {by: A, do: authority, train: "1", from: A, to: B, refused: TAM-1}
---
name: Authority is for a section or for a place
railway: railways/m.yaml
steps:
  - {by: B, do: line_clear, train: "1", from: A, to: B}
  - {by: A, do: authority, train: "1", refused: GEN-4}
  - {by: A, do: authority, train: "1", from: A, to: B, place: A, refused: GEN-4}
  - {by: A, do: authority, train: "1", from: A, to: B}
  - {by: A, do: revoke_authority, train: "1", refused: GEN-4}
  - {by: A, do: revoke_authority, train: "1", from: A, to: B}
  - {by: A, do: revoke_authority, train: "1", from: A, to: B, refused: GEN-4}
---
name: A locally staffed place has no train-in device to go by
railway: railways/m.yaml
steps:
  - {by: B, do: line_clear, train: "1", from: A, to: B}
  - {by: A, do: train_out, train: "1", from: A, to: B}
  - {by: B, do: train_in, train: "1", from: A, to: B, basis: train_in_device, refused: TAM-6}
  - {by: B, do: train_in, train: "1", from: A, to: B, basis: seen}
---
name: Only a clear or a train out that stands is recalled
railway: railways/m.yaml
steps:
  - {by: B, do: recall, what: clear, train: "1", from: A, to: B, refused: [TAM-13, GEN-4]}
  - {by: B, do: line_clear, train: "1", from: A, to: B}
  - {by: A, do: recall, what: out, train: "1", from: A, to: B, refused: [TAM-14, GEN-4]}
  - {by: B, do: recall, what: clear, train: "1", from: A, to: B}
---
name: A train does not go on from a stand while an opposing one has got onto the section
railway: railways/m.yaml
steps:
  - {by: B, do: line_clear, train: "1", from: A, to: B}
  - {by: A, do: train_out, train: "1", from: A, to: B}
  - {by: A, do: revoke_authority, train: "1", from: A, to: B}
  - {by: B, do: train_out, train: "2", from: B, to: A, deviation: It left without line clear, as: left}
  - {by: TL, do: resolve_deviation, entry: left, reason: Both trains stand still}
  - {by: A, do: authority, train: "1", from: A, to: B, refused: TAM-2}
  - {by: B, do: recall, what: out, train: "2", from: B, to: A}
  - {by: A, do: authority, train: "1", from: A, to: B}
---
name: A train that is out is not stabled
railway: railways/m.yaml
steps:
  - {by: B, do: line_clear, train: "1", from: A, to: B}
  - {by: A, do: train_out, train: "1", from: A, to: B}
  - {by: B, do: stable, train: "1", place: B, refused: GEN-4}
  - {by: B, do: train_in, train: "1", from: A, to: B}
  - {by: B, do: stable, train: "1", place: B}
---
name: In system H a train arrives after it has departed, and by the track that it took
railway: railways/hs.yaml
steps:
  - {by: B, do: arrive, train: "1", from: A, to: B, refused: SYS-1}
  - {by: A, do: depart, train: "1", from: A, to: B, track: U}
  - {by: B, do: arrive, train: "1", from: A, to: B, track: N, refused: GEN-4}
  - {by: B, do: arrive, train: "1", from: A, to: B, track: U}
---
name: In system H a train leaves once, by the track that it has authority for
railway: railways/hs.yaml
steps:
  - {by: A, do: authority, train: "1", from: A, to: B, track: U}
  - {by: A, do: depart, train: "1", from: A, to: B, track: N, refused: SYS-1}
  - {by: A, do: depart, train: "1", from: A, to: B}
  - {by: A, do: depart, train: "1", from: A, to: B, refused: SYS-1}
---
name: No train is cleared for system S or reported out on it
railway: railways/hs.yaml
steps:
  - {by: S, do: line_clear, train: "1", from: C, to: S, refused: SYS-3}
  - {by: C, do: train_out, train: "1", from: C, to: S, refused: SYS-3}
  - {by: C, do: depart, train: "1", from: C, to: S, refused: SYS-3}
---
name: A turnback names its place, and another number for the way back
railway: railways/branch.yaml
steps:
  - {by: A, do: line_clear, train: "11", from: D, to: F, turnback: F, refused: VND-1}
  - {by: A, do: line_clear, train: "11", from: D, to: F, return_train: "12", refused: VND-1}
  - {by: A, do: line_clear, train: "11", from: D, to: F, turnback: F, return_train: "11", refused: VND-1}
  - {by: A, do: line_clear, train: "11", from: D, to: F, turnback: F, return_train: "12"}
---
name: No train begins at the unstaffed end of a line
railway: railways/branch.yaml
steps:
  - {by: D, do: line_clear, train: "12", from: F, to: D, refused: VND-1}
  - {by: F, do: staff, place: F}
  - {by: D, do: line_clear, train: "12", from: F, to: D}
---
name: The arrival at a turnback place is reported once, after the train has left
railway: railways/branch.yaml
steps:
  - {by: A, do: line_clear, train: "11", from: D, to: F, turnback: F, return_train: "12"}
  - {by: D, do: arrival_report, train: "11", place: F, refused: [VND-2, GEN-4]}
  - {by: D, do: train_out, train: "11", from: D, to: F}
  - {by: D, do: arrival_report, train: "11", place: F}
  - {by: D, do: arrival_report, train: "11", place: F, refused: GEN-4}
---
name: A train that ends at the unstaffed end of a line is in only once that is staffed
railway: railways/branch.yaml
steps:
  - {by: A, do: line_clear, train: "11", from: D, to: F}
  - {by: D, do: train_out, train: "11", from: D, to: F}
  - {by: D, do: arrival_report, train: "11", place: F}
  - {by: A, do: train_in, train: "11", from: D, to: F, refused: VND-3}
  - {by: F, do: staff, place: F}
  - {by: F, do: train_in, train: "11", from: D, to: F}
