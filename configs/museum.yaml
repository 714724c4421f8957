# One night guard for a small museum. A tour of every room takes longer than a theft, so a thief who
# has watched any fixed round can count on a free hand somewhere.
#
#   rondo train configs/museum.yaml --out runs/museum
#   rondo export runs/museum -o museum.html
#   rondo export runs/museum -o tonight.csv --start 2027-03-01T22:00 --duration 8h
#   echo '{"site": "lodge", "memory": 0}' | rondo act runs/museum
problem: patrol
unit: minute
sites:
  - {id: lodge, x: 30, y: 0}
  - {id: foyer, x: 30, y: 12}
  - {id: west hall, x: 14, y: 24}
  - {id: east hall, x: 46, y: 24}
  - {id: shop, x: 46, y: 6, worth: 30, attack_time: 30min}
  - {id: coins, x: 0, y: 14, service: 1, worth: 70, attack_time: 22min, detection: 0.9}
  - {id: armour, x: 0, y: 34, service: 1, worth: 60, attack_time: 28min, detection: 0.9}
  - {id: old masters, x: 20, y: 44, service: 2, worth: 100, attack_time: 25min, detection: 0.95}
  - {id: moderns, x: 40, y: 44, service: 2, worth: 90, attack_time: 25min, detection: 0.95}
  - {id: jewels, x: 60, y: 34, service: 1, worth: 100, attack_time: 20min, detection: 0.9}
travel:
  edges:
    - [lodge, foyer, 1]
    - [foyer, lodge, 1]
    - [foyer, shop, 1]
    - [shop, foyer, 1]
    - [foyer, west hall, 2]
    - [west hall, foyer, 2]
    - [foyer, east hall, 2]
    - [east hall, foyer, 2]
    - [west hall, coins, 2]
    - [coins, west hall, 2]
    - [west hall, armour, 2]
    - [armour, west hall, 2]
    - [west hall, old masters, 2]
    - [old masters, west hall, 2]
    - [old masters, moderns, 2]
    - [moderns, old masters, 2]
    - [east hall, moderns, 2]
    - [moderns, east hall, 2]
    - [east hall, jewels, 2]
    - [jewels, east hall, 2]
intruder: {sees: move}
