problem: service
unit: minute
sites:
  - {id: yard, x: 0, y: 0, open: "09:00-12:00"}
  - {id: a, x: 9, y: 4, every: weekly}
  - {id: b, x: -5, y: 12, every: fortnightly}
  - {id: c, x: 20, y: -8, every: monthly}
  - {id: d, x: 4, y: -8, every: quarterly}
  - {id: e, x: 7, y: 7, every: 4d}
travel: {metric: euclidean}
calendar: {depot: yard, workdays: mon-fri, shift: "08:00-12:00"}
training: {steps: 300, restarts: 1}
search: {walkers: 1}
