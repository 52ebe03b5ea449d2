name: Exempelbanan
timezone: Europe/Stockholm
rules: ttj  # or sao
places:
  Av: {name: Alvik, tracks: [1, 2, 3], conditional_clear: true}
  Sjö: {name: Sjöhaga, type: hallplats}
  Bs: {name: Björksta, tracks: [1, 2], may_be_unstaffed: true, conditional_clear: true}
  Dm: {name: Dalmo, tracks: [1, 2, 3]}
  En: {name: Ekenäs, tracks: [1, 2], remote: true}
lines:
  - {system: M, places: [Av, Sjö, Bs, Dm], km: [0, 5.2, 11.4, 26.5]}
  - {system: H, places: [Dm, En], km: [26.5, 33], tracks: [U, N]}
