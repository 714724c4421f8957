problem: service
agents: 2
sites:
  - {id: a, x: 0, y: 0, every: 10}
  - {id: b, x: 4, y: 0, every: 10}
  - {id: c, x: 40, y: 0, every: 10}
  - {id: d, x: 44, y: 0, every: 10}
travel: {metric: euclidean}
training: {steps: 2, restarts: 1, seed: 1}
