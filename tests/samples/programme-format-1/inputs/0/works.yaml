problem: repair
objective: good_time
horizon: 3
first_year: 2027
step_budget: 2
fails_below: 40
wear: {drops: [0.2, 0.5, 0.3]}
restores: {by: [6, 15]}
assets:
  - {id: a, name: Mill, condition: 90, cost: 2}
  - {id: b, name: Weir, condition: 66, cost: 2, weight: 2, notes: {road: B2}}
  - {id: c, name: Ford, condition: 45}
