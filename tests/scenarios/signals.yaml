# SIG: passing a signal at stop, and what is held afterwards.
---
name: A permission is for a train or for a cause, and says where the signal is
railway: railways/hs.yaml
steps:
  - {by: A, do: block, cause: S, kind: sparrfard, from: A, to: B, track: N}
  - {by: A, do: pass_signal, signal: A1, signal_kind: exit, train: "1", cause: S, from: A, to: B, points: check, refused: GEN-4}
  - {by: A, do: pass_signal, signal: A1, signal_kind: exit, train: "1", points: check, refused: GEN-4}
  - {by: A, do: pass_signal, signal: A1, signal_kind: exit, train: "1", from: A, to: B, points: check}
  - {by: B, do: pass_signal, signal: B1, signal_kind: entry, train: "1", points: check, refused: GEN-4}
  - {by: B, do: pass_signal, signal: B1, signal_kind: entry, train: "1", place: B, points: check}
---
name: Shunting passes a signal towards started work only after samråd
railway: railways/m.yaml
steps:
  - {by: B, do: block, cause: W, kind: a_skydd, place: B, tracks: ["1"]}
  - {by: B, do: measure, cause: W, kind: signal}
  - {by: B, do: start, cause: W}
  - {by: B, do: pass_signal, signal: D3, signal_kind: dwarf, place: B, track: "1", points: check, refused: SIG-2}
  - {by: B, do: pass_signal, signal: D3, signal_kind: dwarf, place: B, track: "1", consulted: true, points: check}
---
name: A passing is reported once, and not as earlier than its permission
railway: railways/m.yaml
steps:
  - {wait: 10}
  - {by: B, do: pass_signal, signal: B1, signal_kind: entry, train: "1", place: B, as: pass, points: check}
  - {by: B, do: signal_passed, entry: pass, time: "2027-03-01T08:05:00+01:00", refused: GEN-5}
  - {by: B, do: signal_passed, entry: pass}
  - {by: B, do: signal_passed, entry: pass, refused: GEN-4}
---
name: The five minutes run only from a reported passing, and leaving does not free the overlap
railway: railways/m.yaml
steps:
  - {by: B, do: pass_signal, signal: B1, signal_kind: entry, train: "1", place: B, as: pass, points: check}
  - {wait: 10}
  - {by: B, do: release_overlap, entry: pass, basis: elapsed, refused: SIG-5}
  - {by: B, do: release_overlap, entry: pass, basis: left, refused: SIG-5}
  - {by: B, do: release_overlap, entry: pass, basis: standing}
  - {by: B, do: release_overlap, entry: pass, basis: standing, refused: GEN-4}
