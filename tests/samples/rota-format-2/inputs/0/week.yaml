problem: service
unit: minute
sites:
  - {id: yard, x: 0, y: 0}
  - {id: a, x: 9, y: 4, every: 3d, service: 20}
  - {id: b, x: -5, y: 12, every: 7d, open: "10:00-11:00"}
  - {id: c, x: 20, y: -8, max_gap: 4d, load: 2}
travel: {metric: euclidean}
calendar: {depot: yard, cycle: 1w, workdays: mon-fri, shift: "08:00-12:00", start: 2027-01-06}
training: {steps: 2, restarts: 1}
search: {walkers: 1}
