problem: contractors
horizon: 3
contractors:
  - id: c1
    roads:
      - id: c1r1
        quality: 2
        degrade: 0.1
        quality_cost: [60, 48, 36, 24, 12, 0]
        once: true
        activities:
          - {id: c1r1a1, gain: 1, duration: 3, revenue: 13, delay: {periods: 1, chance: 0.2}, cost: [3, 1, 1]}
          - {id: c1r1a2, gain: 2, duration: 3, revenue: 20, delay: {periods: 2, chance: 0.6}, cost: [3, 5, 4]}
  - id: c2
    roads:
      - id: c2r1
        quality: 1
        degrade: 0.4
        quality_cost: [60, 48, 36, 24, 12, 0]
        once: true
        activities:
          - {id: c2r1a1, gain: 1, duration: 3, revenue: 11, delay: {periods: 2, chance: 0.4}, cost: [3, 2, 3]}
          - {id: c2r1a2, gain: 2, duration: 1, revenue: 8, delay: {periods: 2, chance: 0.2}, cost: [6, 6, 2]}
interference:
  - {between: [c1r1a1, c2r1a1], cost: 3}
  - {between: [c1r1a2, c2r1a1], cost: 7}
  - {between: [c1r1a1, c2r1a2], cost: 3}
  - {between: [c1r1a2, c2r1a2], cost: 3}
method: search
