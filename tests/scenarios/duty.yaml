# HND: taking duty and handing it over.
---
name: Duty is taken only at a staffed place whose book is kept here
railway: railways/m.yaml
staffing: {B: unstaffed}
steps:
  - {by: KL, do: take_duty, place: B, refused: GEN-4}
  - {by: KL, do: take_duty, place: X, refused: [GEN-3, GEN-4]}
  - {by: KL, do: staff, place: B}
---
name: A handover is offered by someone on duty, to someone else
railway: railways/m.yaml
steps:
  - {by: KL, do: offer_handover, to: MN, refused: GEN-1}
  - {by: A, do: offer_handover, to: A, refused: HND-2}
  - {by: A, do: offer_handover, to: KL}
---
name: A handover is called off only while it is open
railway: railways/m.yaml
steps:
  - {by: A, do: cancel_handover, refused: GEN-4}
  - {by: A, do: offer_handover, to: KL}
  - {by: KL, do: cancel_handover}
  - {by: KL, do: accept_handover, refused: HND-2}
---
name: The incoming dispatcher cannot have read an entry that is not yet written
railway: railways/m.yaml
steps:
  - {by: A, do: offer_handover, to: KL}
  - {by: KL, do: accept_handover, seen: 999, refused: GEN-4}
  - {by: KL, do: accept_handover}
---
name: One entry takes, moves or confirms the duty at many places, or at none of them
railway: railways/m.yaml
steps:
  - {by: TL, do: reassign_duty, place: A, places: [B, C], to: RELIEF, reason: Remote working}
  - {by: RELIEF, do: write_note, place: C, text: Mine}
  - {by: (admin), do: record_restore, backup_time: "2027-03-01T03:00:00+01:00"}
  - {by: RELIEF, do: confirm_situation, place: A, places: [B, C, D], refused: GEN-1}
  - {by: RELIEF, do: confirm_situation, place: A, places: [B, C]}
  - {by: RELIEF, do: line_clear, train: "1", from: B, to: C}
  - {by: A, do: take_duty, place: A, places: [B], refused: HND-1}
