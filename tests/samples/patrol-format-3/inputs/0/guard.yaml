problem: patrol
sites:
  - {id: hall}
  - {id: vault, worth: 100, attack_time: 6, detection: 0.9}
  - {id: office, worth: 60, attack_time: 6}
travel:
  edges: [[hall, vault, 2], [vault, hall, 2], [hall, office, 2], [office, hall, 2]]
training: {steps: 2, restarts: 1, seed: 1}
