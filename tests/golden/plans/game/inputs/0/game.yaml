problem: collection
nodes:
  - {id: a, rate: 1, survival: 0.26, adversary: true}
  - {id: b, rate: 1, survival: 0.26}
  - {id: c, rate: 1, survival: 0.26}
  - {id: d, rate: 1, survival: 0.26}
edges: [[a, b], [b, c], [c, a], [a, d], [d, a]]
start: a
horizon: 4
