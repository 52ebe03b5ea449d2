name: A junction with line block on its branch
places:
  A: {name: A-stad}
  J: {name: J-stad, may_be_unstaffed: true, close_with_train: true}
  B: {name: B-stad}
  C: {name: C-stad}
lines:
  - {system: M, places: [A, J, B]}
  - {system: H, places: [J, C], block_signals: true}
