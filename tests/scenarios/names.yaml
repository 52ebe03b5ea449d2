# Spellings that read alike name the same thing.
---
name: A zero-width space changes no train, order, cause, track, place or signature
railway: railways/m.yaml
steps:
  - {by: TL, do: issue_order, order: "10", kind: speed, from: A, to: B, speed: 20, trains: ["11"]}
  - {by: TL, do: issue_order, order: "1\u200B0", kind: speed, from: C, to: D, speed: 20, refused: ORD-1}
  - {by: B, do: line_clear, train: "11", from: "\u200BA", to: "B\u200B"}
  - {by: A, do: authority, train: "1\u200B1", from: A, to: B, refused: ORD-3}
  - {by: A, do: deliver_order, order: "\u200B10", train: "11\u200B", method: system}
  - {by: A, do: authority, train: "11", from: A, to: B}
  - {by: B, do: block, cause: W1, kind: a_skydd, place: B, tracks: ["1\u200B"]}
  - {by: B, do: block, cause: "W\u200B1", kind: a_skydd, from: C, to: B, refused: GEN-4}
  - {by: B, do: authority, train: "11", place: B, track: "1", refused: AVS-12}
  - {by: B, do: authority, train: "11", place: B, track: "\u200B2"}
  - {by: B, do: authority, train: "12", place: B, track: "2", refused: TRK-1}
  - {by: B, do: end, cause: "W1\u200B"}
  - {by: C, do: line_clear, train: "13", from: D, to: C, oral: "D\u200B"}
  - {by: A, do: offer_handover, to: "A\u200B", refused: HND-2}
  - {by: A, do: offer_handover, to: "K\u200BL"}
  - {by: KL, do: accept_handover}
---
name: A left-to-right mark changes no train, order, cause, track, place or signature
railway: railways/m.yaml
steps:
  - {by: TL, do: issue_order, order: "10", kind: speed, from: A, to: B, speed: 20, trains: ["11"]}
  - {by: TL, do: issue_order, order: "1\u200E0", kind: speed, from: C, to: D, speed: 20, refused: ORD-1}
  - {by: B, do: line_clear, train: "11", from: "\u200EA", to: "B\u200E"}
  - {by: A, do: authority, train: "1\u200E1", from: A, to: B, refused: ORD-3}
  - {by: A, do: deliver_order, order: "\u200E10", train: "11\u200E", method: system}
  - {by: A, do: authority, train: "11", from: A, to: B}
  - {by: B, do: block, cause: W1, kind: a_skydd, place: B, tracks: ["1\u200E"]}
  - {by: B, do: block, cause: "W\u200E1", kind: a_skydd, from: C, to: B, refused: GEN-4}
  - {by: B, do: authority, train: "11", place: B, track: "1", refused: AVS-12}
  - {by: B, do: authority, train: "11", place: B, track: "\u200E2"}
  - {by: B, do: authority, train: "12", place: B, track: "2", refused: TRK-1}
  - {by: B, do: end, cause: "W1\u200E"}
  - {by: C, do: line_clear, train: "13", from: D, to: C, oral: "D\u200E"}
  - {by: A, do: offer_handover, to: "A\u200E", refused: HND-2}
  - {by: A, do: offer_handover, to: "K\u200EL"}
  - {by: KL, do: accept_handover}
---
name: A right-to-left mark changes no train, order, cause, track, place or signature
railway: railways/m.yaml
steps:
  - {by: TL, do: issue_order, order: "10", kind: speed, from: A, to: B, speed: 20, trains: ["11"]}
  - {by: TL, do: issue_order, order: "1\u200F0", kind: speed, from: C, to: D, speed: 20, refused: ORD-1}
  - {by: B, do: line_clear, train: "11", from: "\u200FA", to: "B\u200F"}
  - {by: A, do: authority, train: "1\u200F1", from: A, to: B, refused: ORD-3}
  - {by: A, do: deliver_order, order: "\u200F10", train: "11\u200F", method: system}
  - {by: A, do: authority, train: "11", from: A, to: B}
  - {by: B, do: block, cause: W1, kind: a_skydd, place: B, tracks: ["1\u200F"]}
  - {by: B, do: block, cause: "W\u200F1", kind: a_skydd, from: C, to: B, refused: GEN-4}
  - {by: B, do: authority, train: "11", place: B, track: "1", refused: AVS-12}
  - {by: B, do: authority, train: "11", place: B, track: "\u200F2"}
  - {by: B, do: authority, train: "12", place: B, track: "2", refused: TRK-1}
  - {by: B, do: end, cause: "W1\u200F"}
  - {by: C, do: line_clear, train: "13", from: D, to: C, oral: "D\u200F"}
  - {by: A, do: offer_handover, to: "A\u200F", refused: HND-2}
  - {by: A, do: offer_handover, to: "K\u200FL"}
  - {by: KL, do: accept_handover}
---
name: A byte order mark changes no train, order, cause, track, place or signature
railway: railways/m.yaml
steps:
  - {by: TL, do: issue_order, order: "10", kind: speed, from: A, to: B, speed: 20, trains: ["11"]}
  - {by: TL, do: issue_order, order: "1\uFEFF0", kind: speed, from: C, to: D, speed: 20, refused: ORD-1}
  - {by: B, do: line_clear, train: "11", from: "\uFEFFA", to: "B\uFEFF"}
  - {by: A, do: authority, train: "1\uFEFF1", from: A, to: B, refused: ORD-3}
  - {by: A, do: deliver_order, order: "\uFEFF10", train: "11\uFEFF", method: system}
  - {by: A, do: authority, train: "11", from: A, to: B}
  - {by: B, do: block, cause: W1, kind: a_skydd, place: B, tracks: ["1\uFEFF"]}
  - {by: B, do: block, cause: "W\uFEFF1", kind: a_skydd, from: C, to: B, refused: GEN-4}
  - {by: B, do: authority, train: "11", place: B, track: "1", refused: AVS-12}
  - {by: B, do: authority, train: "11", place: B, track: "\uFEFF2"}
  - {by: B, do: authority, train: "12", place: B, track: "2", refused: TRK-1}
  - {by: B, do: end, cause: "W1\uFEFF"}
  - {by: C, do: line_clear, train: "13", from: D, to: C, oral: "D\uFEFF"}
  - {by: A, do: offer_handover, to: "A\uFEFF", refused: HND-2}
  - {by: A, do: offer_handover, to: "K\uFEFFL"}
  - {by: KL, do: accept_handover}
---
name: A soft hyphen changes no train, order, cause, track, place or signature
railway: railways/m.yaml
steps:
  - {by: TL, do: issue_order, order: "10", kind: speed, from: A, to: B, speed: 20, trains: ["11"]}
  - {by: TL, do: issue_order, order: "1\u00AD0", kind: speed, from: C, to: D, speed: 20, refused: ORD-1}
  - {by: B, do: line_clear, train: "11", from: "\u00ADA", to: "B\u00AD"}
  - {by: A, do: authority, train: "1\u00AD1", from: A, to: B, refused: ORD-3}
  - {by: A, do: deliver_order, order: "\u00AD10", train: "11\u00AD", method: system}
  - {by: A, do: authority, train: "11", from: A, to: B}
  - {by: B, do: block, cause: W1, kind: a_skydd, place: B, tracks: ["1\u00AD"]}
  - {by: B, do: block, cause: "W\u00AD1", kind: a_skydd, from: C, to: B, refused: GEN-4}
  - {by: B, do: authority, train: "11", place: B, track: "1", refused: AVS-12}
  - {by: B, do: authority, train: "11", place: B, track: "\u00AD2"}
  - {by: B, do: authority, train: "12", place: B, track: "2", refused: TRK-1}
  - {by: B, do: end, cause: "W1\u00AD"}
  - {by: C, do: line_clear, train: "13", from: D, to: C, oral: "D\u00AD"}
  - {by: A, do: offer_handover, to: "A\u00AD", refused: HND-2}
  - {by: A, do: offer_handover, to: "K\u00ADL"}
  - {by: KL, do: accept_handover}
---
name: Case, spaces, leading zeros and full-width digits do not change a train's number
railway: railways/m.yaml
steps:
  - {by: TL, do: issue_order, order: "1", kind: speed, from: A, to: B, speed: 20, trains: ["11a"]}
  - {by: B, do: line_clear, train: "11A", from: A, to: B}
  - {by: A, do: authority, train: "11 a", from: A, to: B, refused: ORD-3}
  - {by: A, do: authority, train: "0011A", from: A, to: B, refused: ORD-3}
  - {by: A, do: authority, train: "１１Ａ", from: A, to: B, refused: ORD-3}
  - {by: A, do: deliver_order, order: "1", train: "0 11 a", method: system}
  - {by: A, do: authority, train: "11A", from: A, to: B}
---
name: Nor do they change an order's number
railway: railways/m.yaml
steps:
  - {by: TL, do: issue_order, order: "7b", kind: speed, from: A, to: B, speed: 20}
  - {by: TL, do: issue_order, order: "7B", kind: speed, from: C, to: D, speed: 20, refused: ORD-1}
  - {by: TL, do: issue_order, order: "7 b", kind: speed, from: C, to: D, speed: 20, refused: ORD-1}
  - {by: TL, do: annul_order, order: "8", annuls: "007b"}
  - {by: TL, do: issue_order, order: "７b", kind: speed, from: C, to: D, speed: 20, refused: ORD-1}
  - {by: TL, do: issue_order, order: "70b", kind: speed, from: C, to: D, speed: 20}
---
name: Nor do they change a cause
railway: railways/m.yaml
steps:
  - {by: A, do: block, cause: Spår 1, kind: a_skydd, from: A, to: B}
  - {by: C, do: block, cause: SPÅR1, kind: a_skydd, from: C, to: D, refused: GEN-4}
  - {by: A, do: measure, cause: spår １, kind: signal}
  - {by: A, do: end, cause: spår1}
  - {by: A, do: lift, from: A, to: B}
---
name: Nor do they change a track, also where the place lists none
railway: railways/m.yaml
steps:
  - {by: C, do: authority, train: "1", place: C, track: "1a"}
  - {by: C, do: authority, train: "2", place: C, track: "1A", refused: TRK-1}
  - {by: C, do: authority, train: "2", place: C, track: "01 a", refused: TRK-1}
  - {by: C, do: authority, train: "2", place: C, track: "１a", refused: TRK-1}
  - {by: C, do: authority, train: "2", place: C, track: "1b"}
---
name: A track of the line is found in either case
railway: railways/hs.yaml
steps:
  - {by: A, do: block, cause: W, kind: a_skydd, from: A, to: B, track: u}
  - {by: A, do: depart, train: "1", from: A, to: B, track: U, refused: SYS-1}
  - {by: A, do: depart, train: "1", from: A, to: B, track: n}
---
name: A place's signature is otherwise exact
railway: railways/m.yaml
steps:
  - {by: B, do: line_clear, train: "1", from: a, to: B, refused: GEN-4}
  - {by: B, do: line_clear, train: "1", from: A, to: B}
---
name: A timetable's number is found however it is spelt
railway: railways/terminus.yaml
timetable: {trains: [{train: "011\u200B", calls: [{place: A, departure: 480}, {place: B, arrival: 490}]}]}
steps:
  - {by: B, do: line_clear, train: "11", from: A, to: B, doubted: none}
  - {by: A, do: train_out, train: "11", from: A, to: B}
  - {by: B, do: train_in, train: "11", from: A, to: B, doubted: DBT-1}
---
name: An invisible character in a körplan's place does not count
railway: railways/m.yaml
steps:
  - by: TL
    do: extra_train
    order: "1"
    train: "91"
    from: A
    to: B
    timetable: [{place: A, departure: "09:00"}, {place: "B\u200B", arrival: "09:10"}]
---
name: A line does not have two tracks that read alike
railway: railways/terminus.yaml
steps:
  - by: (admin)
    do: set_layout
    layout:
      name: T
      places: {A: {name: A-stad}, B: {name: B-stad}}
      lines: [{system: H, places: [A, B], tracks: [U, "U\u200B"]}]
    refused: SET-1
---
name: Spår 1 is track 1
railway: railways/m.yaml
steps:
  - {by: C, do: authority, train: "1", place: C, track: "1"}
  - {by: C, do: authority, train: "2", place: C, track: "Spår 1", refused: TRK-1}
