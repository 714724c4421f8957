# The settings of the paper's experiments, which has no polish. tools/bench/paper.py puts them in
# front of a new grid of each size.
training:
  start: log-uniform
  memory: 1
  restarts: 12
  steps: 50
  route_moves: 100000
  longest_cycle: 300
  gradient: exact
search: {enabled: false}

problem: service
unit: minute
travel: {metric: manhattan}
sites:
  - {id: depot, x: 60, y: 60, payoff: {points: [[480, 0]], slope_after: -100}}
  - {id: long0, x: 60, y: 90, payoff: {from: 6000, to: 7800, pays: 6000, late: 1}}
  - {id: long1, x: 30, y: 100, payoff: {from: 6000, to: 7800, pays: 6000, late: 1}}
  - {id: long2, x: 90, y: 50, payoff: {from: 6000, to: 7800, pays: 6000, late: 1}}
  - {id: long3, x: 60, y: 50, payoff: {from: 6000, to: 7800, pays: 6000, late: 1}}
  - {id: short0, x: 70, y: 90, payoff: {from: 20, to: 40, pays: 1}}
  - {id: short1, x: 40, y: 70, payoff: {from: 20, to: 40, pays: 1}}
  - {id: short2, x: 70, y: 0, payoff: {from: 20, to: 40, pays: 1}}
  - {id: short3, x: 20, y: 90, payoff: {from: 20, to: 40, pays: 1}}
  - {id: short4, x: 30, y: 0, payoff: {from: 20, to: 40, pays: 1}}
  - {id: short5, x: 90, y: 30, payoff: {from: 20, to: 40, pays: 1}}
  - {id: short6, x: 50, y: 40, payoff: {from: 20, to: 40, pays: 1}}
  - {id: short7, x: 10, y: 100, payoff: {from: 20, to: 40, pays: 1}}
  - {id: short8, x: 100, y: 0, payoff: {from: 20, to: 40, pays: 1}}
  - {id: short9, x: 30, y: 90, payoff: {from: 20, to: 40, pays: 1}}
  - {id: short10, x: 90, y: 110, payoff: {from: 20, to: 40, pays: 1}}
  - {id: short11, x: 50, y: 30, payoff: {from: 20, to: 40, pays: 1}}
