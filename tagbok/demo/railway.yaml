# An invented railway that has a little of everything.
name: Övningsbanan
timezone: Europe/Stockholm
places:
  Av: {name: Alvik, phone: 070-174 06 10, conditional_clear: true, close_with_train: true, tracks: ["1", "2", "3"], side_tracks: ["3"]}
  Sjö: {name: Sjöhaga, type: hallplats}
  Bs: {name: Björksta, conditional_clear: true, may_be_unstaffed: true, tracks: ["1", "2"]}
  Cd: {name: Cederdal, may_be_unstaffed: true, staffing: unstaffed, turnback: true, tracks: ["1", "2"]}
  Dm: {name: Dalmo, tracks: ["1", "2", "3"]}
  En: {name: Ekenäs, remote: true, tracks: ["1", "2"]}
  Fv: {name: Furuvik, remote: true, tracks: ["1", "2"]}
  Gå: {name: Granås, remote: true, tracks: ["1", "2"]}
  Hh: {name: Hamnen, staffing: unstaffed}
  Lö: {name: Lövudden, may_be_unstaffed: true, staffing: unstaffed, turnback: true, distance_dispatcher: Av}
lines:
  - {system: M, places: [Av, Sjö, Bs, Cd, Dm], km: [0, 5.2, 11.4, 18.9, 26.5]}
  - {system: H, places: [Dm, En, Fv], km: [26.5, 33.0, 40.8], tracks: [U, N], block_signals: true}
  - {system: H, places: [Fv, Gå], km: [40.8, 48.1]}
  - {system: S, places: [Gå, Hh], km: [0, 2.4]}
  - {system: M, places: [Dm, Lö], km: [0, 9.6]}
