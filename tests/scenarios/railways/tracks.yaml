name: Tracks
places:
  A: {name: A-stad, tracks: ["1","2"], conditional_clear: true, close_with_train: true}
  B: {name: B-stad, tracks: ["1","2","3"], side_tracks: ["3"], may_be_unstaffed: true, turnback: true, conditional_clear: true}
  C: {name: C-stad, tracks: ["1","2"], may_be_unstaffed: true, close_with_train: true, conditional_clear: true}
  D: {name: D-stad, tracks: ["1","2"]}
  X: {name: X-stad, external: true, tracks: ["1","2"]}
lines:
  - {system: M, places: [A, B, C, D, X], km: [0, 12, 27, 41, 55]}
