---
name: A stated time is neither in the future nor before the train's last step
railway: railways/m.yaml
steps:
  - {by: B, do: line_clear, train: "11", from: A, to: B}
  - {wait: 10}
  - {by: B, do: train_in, train: "11", from: A, to: B, refused: TAM-5}
  - {by: A, do: train_out, train: "11", from: A, to: B, time: "2027-03-01T08:12:00+01:00", refused: GEN-5}
  - {by: A, do: train_out, train: "11", from: A, to: B, time: "2027-03-01T07:59:00+01:00", refused: GEN-5}
  - {by: A, do: train_out, train: "11", from: A, to: B, time: "2027-03-01T08:05:00+01:00"}
  - {by: B, do: train_in, train: "11", from: A, to: B, time: "2027-03-01T08:04:00+01:00", refused: GEN-5}
  - {by: B, do: train_in, train: "11", from: A, to: B, time: "2027-03-01T08:10:50+01:00"}
---
name: One person at both ends needs no acknowledgement, but every other rule binds
railway: railways/m.yaml
duty: {FJ: [A, B]}
steps:
  - {by: FJ, do: line_clear, train: "11", from: A, to: B, ack: false, as: clear}
  - {by: FJ, do: acknowledge, entry: clear, refused: GEN-2}
  - {by: FJ, do: line_clear, train: "12", from: B, to: A, refused: TAM-2}
  - {by: FJ, do: train_out, train: "11", from: A, to: B, ack: false}
  - {by: FJ, do: train_in, train: "11", from: A, to: B, ack: false}
  - {by: FJ, do: line_clear, train: "12", from: B, to: A}
---
name: An oral exchange holds at once, and is countersigned afterwards
railway: railways/m.yaml
steps:
  - {by: A, do: line_clear, train: "11", from: A, to: B, oral: ZZ, refused: GEN-3}
  - {by: C, do: line_clear, train: "11", from: A, to: B, oral: B, refused: GEN-1}
  - {by: A, do: line_clear, train: "11", from: A, to: B, oral: B, ack: false, as: clear}
  - {by: A, do: train_out, train: "11", from: A, to: B}
  - {by: B, do: acknowledge, entry: clear}
  - {by: B, do: train_in, train: "11", from: A, to: B, ack: false, as: in}
  - {by: B, do: acknowledge, entry: in, oral: A}
  - {by: B, do: line_clear, train: "13", from: A, to: B}
  - {by: D, do: line_clear, train: "12", from: X, to: D, refused: GEN-3}
---
name: A correction changes a detail, and nothing on the line
railway: railways/m.yaml
steps:
  - {by: B, do: line_clear, train: "11", from: A, to: B}
  - {by: A, do: train_out, train: "11", from: A, to: B, as: out}
  - {by: B, do: correct, entry: out, reason: Wrong, note: New, refused: GEN-1}
  - {by: A, do: correct, entry: out, reason: Nothing new, refused: GEN-6}
  - {by: A, do: correct, entry: 999, reason: Wrong, note: New, refused: GEN-4}
  - {by: A, do: correct, entry: out, reason: Clock misread, time: "2027-03-01T07:58:00+01:00"}
  - {by: A, do: withdraw, entry: out, reason: Not a release, refused: GEN-6}
  - {by: A, do: line_clear, train: "12", from: B, to: A, refused: TAM-2}
---
name: A withdrawn train in puts the train back on the line
railway: railways/m.yaml
steps:
  - {by: B, do: line_clear, train: "11", from: A, to: B}
  - {by: A, do: train_out, train: "11", from: A, to: B}
  - {by: B, do: train_in, train: "11", from: A, to: B, ack: false, as: in}
  - {by: B, do: withdraw, entry: in, reason: Another train, ack: false}
  - {by: A, do: acknowledge, entry: in}
  - {by: B, do: withdraw, entry: in, reason: Twice, refused: GEN-4}
  - {by: A, do: line_clear, train: "12", from: B, to: A, refused: TAM-2}
  - {by: B, do: train_in, train: "11", from: A, to: B}
  - {by: A, do: line_clear, train: "12", from: B, to: A}
---
name: A withdrawal after a new clear is a deviation, and stops the cleared train
railway: railways/m.yaml
steps:
  - {by: B, do: line_clear, train: "11", from: A, to: B}
  - {by: A, do: train_out, train: "11", from: A, to: B}
  - {by: B, do: train_in, train: "11", from: A, to: B, as: in}
  - {by: A, do: line_clear, train: "12", from: B, to: A}
  - {by: B, do: withdraw, entry: in, reason: A wagon is missing, as: fault}
  - {by: B, do: authority, train: "12", from: B, to: A, refused: [GEN-7, TAM-2]}
  - {by: B, do: resolve_deviation, entry: fault, reason: Mine, refused: GEN-1}
  - {by: TL, do: resolve_deviation, entry: fault, reason: Both drivers told}
  - {by: B, do: authority, train: "12", from: B, to: A, refused: TAM-2}
  - {by: B, do: train_in, train: "11", from: A, to: B}
  - {by: B, do: authority, train: "12", from: B, to: A}
---
name: A withdrawn end blocks the section again, even after the lifting
railway: railways/m.yaml
steps:
  - {by: A, do: block, from: A, to: B, cause: F1, kind: impassable}
  - {by: A, do: end, cause: F1, as: end}
  - {by: A, do: lift, from: A, to: B}
  - {by: A, do: withdraw, entry: end, reason: The wrong fault}
  - {by: B, do: line_clear, train: "11", from: A, to: B, refused: TAM-3}
  - {by: A, do: end, cause: F1}
  - {by: A, do: lift, from: A, to: B}
  - {by: B, do: line_clear, train: "11", from: A, to: B}
---
name: A deviation never signs for another place, or names a section that is not there
railway: railways/m.yaml
steps:
  - {by: B, do: train_out, train: "11", from: A, to: B, deviation: Seen leaving, refused: GEN-1}
  - {by: A, do: train_out, train: "11", from: A, to: C, deviation: Seen leaving, refused: GEN-4}
  - {by: C, do: line_clear, train: "11", from: A, to: Q, refused: [GEN-1, GEN-4]}
---
name: Two trains on one section both hold it
railway: railways/m.yaml
steps:
  - {by: B, do: line_clear, train: "11", from: A, to: B}
  - {by: A, do: train_out, train: "11", from: A, to: B}
  - {by: A, do: train_out, train: "13", from: A, to: B, deviation: Followed too soon, as: fault}
  - {by: B, do: train_in, train: "11", from: A, to: B}
  - {by: TL, do: resolve_deviation, entry: fault, reason: Noted}
  - {by: A, do: line_clear, train: "12", from: B, to: A, refused: TAM-2}
  - {by: A, do: recall, what: out, train: "13", from: A, to: B}
  - {by: A, do: train_out, train: "13", from: A, to: B, refused: TAM-1}
  - {by: A, do: line_clear, train: "12", from: B, to: A}
---
name: A handover in writing needs a note, and other places' entries do not disturb it
railway: railways/m.yaml
steps:
  - {by: A, do: offer_handover, to: AUD, refused: GEN-1}
  - {by: A, do: offer_handover, to: RELIEF, written: true, refused: HND-4}
  - {by: A, do: offer_handover, to: RELIEF, written: true, note: See the board, mode: remote, as: offer}
  - {by: D, do: line_clear, train: "11", from: C, to: D}
  - {by: RELIEF, do: accept_handover, seen: offer, confirmed: false, refused: GEN-8}
  - {by: RELIEF, do: accept_handover, seen: offer}
  - {by: RELIEF, do: line_clear, train: "12", from: B, to: A}
  - {by: B, do: train_out, train: "12", from: B, to: A}
  - {by: RELIEF, do: train_in, train: "12", from: B, to: A, basis: seen, refused: TAM-6}
---
name: The controller reassigns a duty, which ends the offer that was open
railway: railways/m.yaml
steps:
  - {by: B, do: offer_handover, to: RELIEF}
  - {by: A, do: reassign_duty, place: B, to: OTHER, reason: Ill, refused: GEN-1}
  - {by: TL, do: reassign_duty, place: B, to: OTHER, reason: Ill}
  - {by: RELIEF, do: accept_handover, refused: HND-2}
  - {by: OTHER, do: write_note, place: B, text: Lamp out, in_force: true, as: note}
  - {by: OTHER, do: offer_handover, to: RELIEF, as: offer}
  - {by: OTHER, do: end_note, entry: note}
  - {by: RELIEF, do: accept_handover, seen: offer, refused: HND-3}
  - {by: RELIEF, do: cancel_handover}
  - {by: RELIEF, do: accept_handover, refused: HND-2}
---
name: A conditional clear needs a plain opposing train, and is a reservation
railway: railways/m.yaml
steps:
  - {by: A, do: line_clear, train: "12", from: B, to: A}
  - {by: B, do: train_out, train: "12", from: B, to: A, k16: "7"}
  - {by: B, do: line_clear, train: "11", from: A, to: B, after: "12", refused: TAM-11}
  - {by: B, do: recall, what: out, train: "12", from: B, to: A}
  - {by: B, do: train_out, train: "12", from: B, to: A}
  - {by: B, do: line_clear, train: "11", from: A, to: B, after: "12"}
  - {by: B, do: line_clear, train: "13", from: A, to: B, after: "12", refused: TAM-10}
---
name: A conditional clear is void for good once the opposing train's out is recalled
railway: railways/m.yaml
steps:
  - {by: A, do: line_clear, train: "12", from: B, to: A}
  - {by: B, do: train_out, train: "12", from: B, to: A}
  - {by: B, do: line_clear, train: "11", from: A, to: B, after: "12"}
  - {by: A, do: recall, what: out, train: "12", from: B, to: A, refused: TAM-14}
  - {by: B, do: recall, what: out, train: "12", from: B, to: A}
  - {by: B, do: train_out, train: "12", from: B, to: A}
  - {by: A, do: train_in, train: "12", from: B, to: A}
  - {by: A, do: train_out, train: "11", from: A, to: B, refused: TAM-12}
---
name: A recall permits nothing at once, and frees when the sending end has vouched
railway: railways/m.yaml
steps:
  - {by: B, do: line_clear, train: "11", from: A, to: B}
  - {by: B, do: recall, what: clear, train: "11", from: A, to: B, ack: false, as: recall}
  - {by: A, do: train_out, train: "11", from: A, to: B, refused: TAM-1}
  - {by: A, do: line_clear, train: "12", from: B, to: A, refused: TAM-2}
  - {by: A, do: acknowledge, entry: recall, confirmed: false, refused: GEN-8}
  - {by: A, do: acknowledge, entry: recall}
  - {by: A, do: line_clear, train: "12", from: B, to: A}
---
name: A train that left as its clear was recalled is not freed by the late acknowledgement
railway: railways/m.yaml
steps:
  - {by: B, do: line_clear, train: "11", from: A, to: B}
  - {by: B, do: recall, what: clear, train: "11", from: A, to: B, ack: false, as: recall}
  - {by: A, do: train_out, train: "11", from: A, to: B, deviation: Had already left, as: fault}
  - {by: A, do: acknowledge, entry: recall}
  - {by: TL, do: resolve_deviation, entry: fault, reason: Noted}
  - {by: A, do: line_clear, train: "12", from: B, to: A, refused: TAM-2}
---
name: A revoked authority must be given anew
railway: railways/m.yaml
steps:
  - {by: A, do: request_clear, train: "11", from: A, to: B}
  - {by: B, do: decline_clear, train: "11", from: A, to: B, reason: Shunting}
  - {by: A, do: cancel_request, train: "11", from: A, to: B}
  - {by: B, do: line_clear, train: "11", from: A, to: B}
  - {by: A, do: revoke_authority, train: "11", from: A, to: B}
  - {by: A, do: train_out, train: "11", from: A, to: B, refused: TAM-1}
  - {by: A, do: authority, train: "11", from: A, to: B}
  - {by: A, do: train_out, train: "11", from: A, to: B}
  - {by: A, do: recall, what: clear, train: "11", from: A, to: B, refused: TAM-13}
---
name: A new cause voids a request to lift
railway: railways/m.yaml
steps:
  - {by: A, do: block, from: A, to: B, cause: A1, kind: a_skydd}
  - {by: A, do: end, cause: A1, ack: false, as: end}
  - {by: A, do: lift, from: A, to: B, refused: AVS-7}
  - {by: B, do: acknowledge, entry: end}
  - {by: A, do: lift, from: B, to: A, ack: false, as: lift}
  - {by: B, do: block, from: A, to: B, cause: F1, kind: impassable}
  - {by: B, do: acknowledge, entry: lift, refused: AVS-9}
  - {by: B, do: line_clear, train: "11", from: A, to: B, refused: TAM-3}
---
name: Measures are changed new before old, and lifted briefly only for a spärrfärd
railway: railways/m.yaml
steps:
  - {by: A, do: block, from: A, to: B, cause: S1, kind: sparrfard, ack: false, as: block}
  - {by: A, do: measure, cause: S1, kind: points, refused: AVS-11}
  - {by: A, do: measure, cause: S1, kind: obstruction_board, confirmed: false, refused: GEN-8}
  - {by: A, do: measure, cause: S1, kind: obstruction_board}
  - {by: A, do: measure, cause: S1, kind: signal}
  - {by: A, do: remove_measure, cause: S1, kind: obstruction_board}
  - {by: B, do: measure, cause: S1, kind: reminder_sign}
  - {by: A, do: start, cause: S1, refused: AVS-4}
  - {by: B, do: acknowledge, entry: block}
  - {by: A, do: remove_measure, cause: S1, kind: signal, temporary: true, refused: AVS-10}
  - {by: A, do: start, cause: S1}
  - {by: A, do: hand_out_key, cause: S1, k16: "3"}
  - {by: A, do: remove_measure, cause: S1, kind: signal, temporary: true}
  - {by: A, do: block, from: A, to: B, cause: A1, kind: a_skydd}
  - {by: A, do: start, cause: A1, consulted: true, refused: AVS-4}
  - {by: A, do: measure, cause: S1, kind: signal}
  - {by: A, do: start, cause: A1, consulted: true}
---
name: Nothing is started inside a D-skydd, and a rescue goes out to a train
railway: railways/m.yaml
steps:
  - {by: B, do: line_clear, train: "11", from: A, to: B}
  - {by: A, do: train_out, train: "11", from: A, to: B}
  - {by: B, do: block, from: A, to: B, cause: D1, kind: d_skydd}
  - {by: B, do: block, from: A, to: B, cause: H1, kind: rescue}
  - {by: A, do: measure, cause: D1, kind: signal}
  - {by: B, do: measure, cause: D1, kind: signal}
  - {by: B, do: start, cause: D1, after_train: "11", refused: AVS-5}
  - {by: B, do: start, cause: H1, origin: B}
  - {by: B, do: train_in, train: "11", from: A, to: B}
  - {by: B, do: end, cause: H1}
  - {by: B, do: start, cause: D1}
  - {by: A, do: block, from: A, to: B, cause: A1, kind: a_skydd}
  - {by: A, do: start, cause: A1, consulted: true, refused: AVS-6}
---
name: A delivery covers one journey
railway: railways/m.yaml
steps:
  - {by: TL, do: issue_order, from: A, to: B, order: "1", kind: signal_fault, signal: "21"}
  - {by: C, do: receipt_order, order: "1", refused: ORD-2}
  - {by: A, do: receipt_order, order: "1", checked_by: B}
  - {by: A, do: deliver_order, train: "11", order: "1", method: written, refused: ORD-5}
  - {by: A, do: deliver_order, train: "11", order: "1", method: system}
  - {by: A, do: deliver_order, train: "13", order: "1", method: system}
  - {by: B, do: line_clear, train: "11", from: A, to: B}
  - {by: A, do: train_out, train: "11", from: A, to: B}
  - {by: B, do: train_in, train: "11", from: A, to: B}
  - {by: B, do: line_clear, train: "11", from: A, to: B}
  - {by: A, do: train_out, train: "11", from: A, to: B, refused: ORD-3}
  - {by: A, do: recall, what: clear, train: "11", from: A, to: B}
  - {wait: 1440}
  - {by: B, do: line_clear, train: "13", from: A, to: B}
  - {by: A, do: train_out, train: "13", from: A, to: B, refused: ORD-3}
---
name: An order may be for one direction, some trains, or one place
railway: railways/m.yaml
steps:
  - {by: A, do: issue_order, from: A, to: B, order: "1", kind: other, text: Lövhalka, confirmed: false, refused: GEN-8}
  - {by: A, do: issue_order, from: A, to: B, order: "1", kind: other, text: Lövhalka, one_way: true}
  - {by: TL, do: issue_order, from: A, to: B, order: "2", kind: other, text: Lövhalka, trains: ["14"]}
  - {by: TL, do: issue_order, order: "3", kind: other, text: Lövhalka, refused: ORD-1}
  - {by: TL, do: issue_order, from: A, to: B, order: "3", kind: other, text: Lövhalka, km_from: 40, refused: ORD-1}
  - {by: TL, do: issue_order, place: C, order: "3", kind: other, text: Lövhalka}
  - {by: A, do: line_clear, train: "12", from: B, to: A}
  - {by: B, do: train_out, train: "12", from: B, to: A}
  - {by: C, do: authority, train: "11", place: C, refused: ORD-3}
  - {by: C, do: deliver_order, train: "11", order: "3", method: system}
  - {by: C, do: authority, train: "11", place: C}
  - {by: C, do: inform, place: C, party: Föraren tåg 11, text: Renar vid spåret}
---
name: An auditor signs a review, and nothing else
railway: railways/m.yaml
steps:
  - {by: B, do: offer_handover, to: RELIEF, as: offer}
  - {by: A, do: review, period_start: "2027-02-01T00:00:00Z", period_end: "2027-03-01T00:00:00Z", remarks: Fine, refused: GEN-1}
  - {by: AUD, do: review, period_start: "2027-02-01T00:00:00Z", period_end: "2027-04-01T00:00:00Z", remarks: Fine, refused: GEN-5}
  - {by: AUD, do: review, period_start: "2027-02-01T00:00:00Z", period_end: "2027-03-01T00:00:00Z", remarks: Fine, place: B}
  - {by: RELIEF, do: accept_handover, seen: offer}
---
name: after a restore, both ends confirm the situation before anything is permitted
railway: railways/m.yaml
steps:
  - {by: B, do: confirm_situation, place: B, refused: GEN-4}
  - {by: B, do: line_clear, train: "1", from: A, to: B}
  - {by: A, do: record_restore, backup_time: "2027-03-01T07:00:00+01:00", refused: GEN-1}
  - {by: (admin), do: record_restore, backup_time: "2027-03-01T07:00:00+01:00", lost_up_to: 40}
  - {by: A, do: authority, train: "1", from: A, to: B, refused: SET-3}
  - {by: A, do: train_out, train: "1", from: A, to: B, refused: SET-3}
  - {by: C, do: line_clear, train: "3", from: B, to: C, refused: SET-3}
  - {by: B, do: unstaff, place: B, refused: SET-3}
  - {by: A, do: confirm_situation, place: B, refused: GEN-1}
  - {by: B, do: confirm_situation, place: B, confirmed: false, refused: GEN-8}
  - {by: B, do: confirm_situation, place: B}
  - {by: A, do: train_out, train: "1", from: A, to: B, refused: SET-3}
  - {by: A, do: confirm_situation, place: A}
  - {by: A, do: train_out, train: "1", from: A, to: B}
  - {by: C, do: line_clear, train: "3", from: B, to: C, refused: SET-3}
---
name: A command names a place, a track and a way that exist
railway: railways/hs.yaml
steps:
  - {by: A, do: write_note, place: Z, text: Points 3 are stiff, refused: GEN-4}
  - {by: A, do: write_note, place: A, text: Points 3 are stiff}
  - {by: A, do: depart, train: "1", from: A, to: B, track: V, refused: GEN-4}
  - {by: A, do: depart, train: "1", from: A, to: B, track: U}
  - {by: B, do: authority, train: "1", place: B, track: "3", refused: GEN-4}
  - {by: B, do: authority, train: "1", place: B, track: "2"}
  - {by: TL, do: issue_order, order: "1", kind: speed, from: A, to: Z, speed: 40, refused: GEN-4}
  - {by: TL, do: issue_order, order: "1", kind: speed, from: A, to: C, speed: 40}
---
name: Only a note in force is ended, and only once
railway: railways/m.yaml
steps:
  - {by: A, do: write_note, place: A, text: The lamp has been changed, as: plain}
  - {by: A, do: write_note, place: A, text: Points 3 are stiff, in_force: true, as: standing}
  - {by: A, do: end_note, entry: plain, refused: GEN-4}
  - {by: A, do: end_note, entry: standing}
  - {by: A, do: end_note, entry: standing, refused: GEN-4}
---
name: A deviation is resolved once
railway: railways/m.yaml
steps:
  - {by: A, do: train_out, train: "1", from: A, to: B, deviation: It left without line clear, as: left}
  - {by: TL, do: resolve_deviation, entry: left, reason: Both ends know where it is}
  - {by: TL, do: resolve_deviation, entry: left, reason: Both ends know where it is, refused: GEN-4}
---
name: The controller's entry is corrected by the controller
railway: railways/m.yaml
steps:
  - {by: TL, do: report_delay, train: "1", minutes: 10, as: delay}
  - {by: A, do: correct, entry: delay, reason: Wrong cause, note: Door fault, refused: GEN-1}
  - {by: TL, do: correct, entry: delay, reason: Wrong cause, note: Door fault}
---
name: A correction does not put a train out after it came in
railway: railways/m.yaml
steps:
  - {by: B, do: line_clear, train: "1", from: A, to: B}
  - {by: A, do: train_out, train: "1", from: A, to: B, as: out}
  - {wait: 10}
  - {by: B, do: train_in, train: "1", from: A, to: B}
  - {wait: 10}
  - {by: A, do: correct, entry: out, reason: Wrong time, time: "2027-03-01T08:15:00+01:00", refused: GEN-5}
  - {by: A, do: correct, entry: out, reason: Wrong time, time: "2027-03-01T08:02:00+01:00"}
---
name: A train out frees nothing, so it is recalled and not withdrawn
railway: railways/m.yaml
steps:
  - {by: B, do: line_clear, train: "1", from: A, to: B}
  - {by: A, do: train_out, train: "1", from: A, to: B, as: out}
  - {by: A, do: withdraw, entry: out, reason: It never left, refused: [GEN-4, GEN-6]}
  - {by: A, do: recall, what: out, train: "1", from: A, to: B}
---
name: What an external place says is written down with its dispatcher's signature
railway: railways/m.yaml
steps:
  - {by: D, do: line_clear, train: "1", from: D, to: X, refused: GEN-3}
  - {by: D, do: line_clear, train: "1", from: D, to: X, oral: XK}
---
name: Nobody answers the telephone at a closed place
railway: railways/m.yaml
steps:
  - {by: A, do: close, place: A}
  - {by: B, do: block, cause: Slide, kind: impassable, from: A, to: B, oral: A, refused: GEN-3}
  - {by: B, do: block, cause: Slide, kind: impassable, from: A, to: B}
---
name: A place signs nothing for a line that it is closed towards
railway: railways/branch.yaml
steps:
  - {by: B, do: close, place: B, toward: D}
  - {by: B, do: line_clear, train: "1", from: D, to: B, refused: GEN-1}
  - {by: B, do: staff, place: B}
  - {by: B, do: line_clear, train: "1", from: D, to: B}
---
name: An entry is not sent in the name of a third place
railway: railways/m.yaml
steps:
  - {by: B, do: line_clear, train: "1", from: A, to: B, at: C, refused: GEN-1}
  - {by: B, do: line_clear, train: "1", from: A, to: B, at: B}
---
name: A train in that has been withdrawn and written anew is not withdrawn a second time
railway: railways/m.yaml
steps:
  - {by: B, do: line_clear, train: "1", from: A, to: B}
  - {by: A, do: train_out, train: "1", from: A, to: B}
  - {wait: 15}
  - {by: B, do: train_in, train: "1", from: A, to: B, as: first}
  - {by: B, do: withdraw, entry: first, reason: Mistaken}
  - {by: B, do: train_in, train: "1", from: A, to: B, as: second}
  - {by: B, do: withdraw, entry: first, reason: Mistaken, refused: GEN-4}
  - {by: B, do: withdraw, entry: second, reason: Mistaken}
---
name: A return train's train in is withdrawn only once
railway: railways/branch.yaml
steps:
  - {by: A, do: line_clear, train: "11", from: D, to: F, turnback: F, return_train: "12"}
  - {by: D, do: train_out, train: "11", from: D, to: F}
  - {wait: 20}
  - {by: D, do: arrival_report, train: "11", place: F}
  - {by: D, do: authority, train: "12", from: F, to: D}
  - {wait: 20}
  - {by: D, do: train_in, train: "11", from: D, to: F, as: first}
  - {by: D, do: withdraw, entry: first, reason: Mistaken}
  - {by: D, do: train_in, train: "11", from: D, to: F, as: second}
  - {by: D, do: withdraw, entry: first, reason: Mistaken, refused: GEN-4}
---
name: An oral exchange may be disputed by the party that is said to have made it
railway: railways/m.yaml
steps:
  - {by: B, do: line_clear, train: "1", from: A, to: B, ack: false, as: written}
  - {by: A, do: dispute, entry: written, reason: Not said, refused: GEN-3}
  - {by: A, do: acknowledge, entry: written}
  - {by: A, do: train_out, train: "1", from: A, to: B}
  - {by: A, do: train_in, train: "1", from: A, to: B, basis: seen, oral: B, ack: false, as: spoken}
  - {by: C, do: dispute, entry: spoken, reason: Not said, refused: GEN-3}
  - {by: B, do: dispute, entry: spoken, reason: The train is not in, as: disputed}
  - {by: B, do: acknowledge, entry: spoken, refused: GEN-2}
  - {by: A, do: line_clear, train: "2", from: B, to: A, refused: GEN-7}
  - {by: A, do: withdraw, entry: spoken, reason: Misheard}
  - {by: TL, do: resolve_deviation, entry: disputed, reason: Looked into}
  - {by: A, do: line_clear, train: "2", from: B, to: A, refused: TAM-2}
---
name: An emergency stands although it is acknowledged
railway: railways/m.yaml
steps:
  - {by: B, do: line_clear, train: "1", from: A, to: B, as: clear}
  - {by: B, do: emergency, kind: stop_all, as: alarm}
  - {by: A, do: acknowledge_emergency, entry: clear, refused: GEN-4}
  - {by: RELIEF, do: acknowledge_emergency, entry: alarm, refused: GEN-1}
  - {by: A, do: acknowledge_emergency, entry: alarm}
  - {by: TL, do: acknowledge_emergency, entry: alarm}
  - {by: A, do: authority, train: "1", from: A, to: B, refused: ORD-13}
