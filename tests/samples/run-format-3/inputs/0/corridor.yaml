# There is too little time to serve both ends of the corridor.
problem: service
sites:
  - {id: a, every: 20, pays: 30, late: 0}
  - {id: b, every: 40, pays: 10, late: 0}
  - {id: c, every: 30, pays: 10, late: 0, max_gap: 90}
  - {id: d, every: 20, pays: 25, late: 0}
travel:
  edges: [[a, b, 5], [b, a, 5], [b, c, 7], [c, b, 7], [c, d, 6], [d, c, 6]]
training: {steps: 3, restarts: 1}
search: {exact: false}
