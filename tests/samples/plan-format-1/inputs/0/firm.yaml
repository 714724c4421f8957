problem: service
unit: minute
travel: {metric: manhattan}
sites:
  - {id: yard, x: 0, y: 0}
  - {id: clinic, x: 10, y: 0, service: 30, every: 1w, max_gap: 9d}
  - {id: kiosk, x: 0, y: 10, service: 20, every: 1d}
  - {id: school, x: 10, y: 10, service: 40, every: 1w}
calendar:
  depot: yard
  crews: [north, {name: south, away: 2027-03-11}]
  cycle: 1w
  workdays: mon-fri
  shift: "08:00-16:00"
  start: 2027-03-01
  time_zone: Europe/Prague
  holidays: [{date: 2027-03-10, title: Fair}]
