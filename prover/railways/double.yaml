name: Three places on double track
places:
  A: {name: A}
  B: {name: B}
  C: {name: C}
lines:
  - {system: H, places: [A, B, C], tracks: [U, N], block_signals: true}
