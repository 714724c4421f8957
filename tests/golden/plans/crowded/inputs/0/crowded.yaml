problem: service
unit: minute
sites:
  - {id: yard, x: 0, y: 0}
  - {id: north, x: 0, y: 20, every: 7d, service: 250, required: true}
  - {id: south, x: 5, y: -20, every: 7d, service: 250, required: true}
  - {id: east, x: 15, y: 0, every: 7d, service: 30}
travel: {metric: euclidean}
calendar: {cycle: 1w, depot: yard, shift: 08:00-16:00, workdays: [tue]}
training: {steps: 4, restarts: 1}
