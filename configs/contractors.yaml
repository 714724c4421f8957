# Three contractors share a season of eight weeks. The ring road is the detour for the bridge, so
# work on both at once jams the town.
#
#   rondo solve configs/contractors.yaml --out runs/roads
#   echo '{"period": 0, "quality": {"ring": 2, "bridge": 1, "high-street": 3}}' | rondo act runs/roads
problem: contractors
horizon: 8
contractors:
  - id: north
    roads:
      - id: ring
        quality: 2
        degrade: 0.3
        quality_cost: [60, 45, 30, 18, 8, 0]
        activities:
          - {id: patch, gain: 1, cost: 3, success: 0.8, disruption: 1}
          - {id: resurface, gain: 3, cost: 5, duration: 2, disruption: 2}
  - id: river
    roads:
      - id: bridge
        quality: 1
        degrade: 0.1
        quality_cost: [90, 60, 35, 15, 0]
        once: true
        activities:
          - {id: redeck, gain: 3, cost: 4, revenue: 30, duration: 3, delay: {periods: 2, chance: 0.3}, disruption: 3}
  - id: centre
    roads:
      - id: high-street
        quality: 3
        degrade: 0.25
        quality_cost: [40, 28, 18, 10, 4, 0]
        activities:
          - {id: relay, gain: 2, cost: [2, 2, 2, 3, 3, 5, 5, 5], success: 0.9, disruption: 1}
interference:
  - {between: [patch, redeck], cost: 8}
  - {between: [resurface, redeck], cost: 14}
  - {between: [relay, redeck], cost: 4}
  - {between: [relay, resurface], cost: 6}
