name: Three places in system H
places:
  A: {name: A}
  B: {name: B}
  C: {name: C}
lines:
  - {system: H, places: [A, B, C], block_signals: true}
