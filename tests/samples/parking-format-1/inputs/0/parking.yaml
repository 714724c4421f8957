# Two blocks of one-way streets around a cinema. The spot at its door is taken now, and the one
# behind the market is free but a long walk away.
#
#   rondo solve configs/parking.yaml --out runs/parking
#   echo '{"street": "market", "free": ["door"]}' | rondo act runs/parking
problem: parking
streets:
  - {id: avenue, from: gate, to: square, time: 40}
  - {id: market, from: square, to: north, time: 20}
  - {id: chapel, from: north, to: west, time: 25}
  - {id: mill, from: west, to: square, time: 30}
  - {id: cinema, from: square, to: south, time: 15}
  - {id: quay, from: south, to: east, time: 20}
  - {id: bridge, from: east, to: square, time: 25}
turns: [[avenue, market, 30], [mill, cinema, 10], [bridge, cinema, 30]]
spots:
  - {id: door, street: cinema, free: false, free_for: 3min, taken_for: 7min, walk: 20}
  - {id: quayside, street: quay, free: false, free_for: 3min, taken_for: 5min, walk: 90}
  - {id: behind-market, street: chapel, free: true, free_for: 10min, taken_for: 7min, walk: 330}
start: avenue
simulate: 2000
