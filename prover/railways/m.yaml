name: Three places in system M
places:
  A: {name: A, conditional_clear: true, close_with_train: true}
  B: {name: B, conditional_clear: true, close_with_train: true, may_be_unstaffed: true}
  C: {name: C, conditional_clear: true, close_with_train: true}
lines:
  - {system: M, places: [A, B, C]}
