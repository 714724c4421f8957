# Three robots count the stock in a warehouse. Each must be back at the dock before its battery is flat.
#
#   rondo train configs/warehouse.yaml --out runs/warehouse
#   rondo export runs/warehouse -o warehouse.html
problem: service
unit: minute
agents: 3
sites:
  - {id: dock, x: 0, y: 0, service: 20min, max_gap: 3h, each_agent: true}
  - {id: goods in, x: 2, y: 3, service: 4, every: 1h, pays: 60}
  - {id: goods out, x: 6, y: 1, service: 4, every: 1h, pays: 60}
  - {id: cold store, x: 3, y: 9, service: 6, every: 1h, pays: 60}
  - {id: aisle 1, x: 9, y: 4, service: 8, every: 2h, pays: 120}
  - {id: aisle 2, x: 9, y: 8, service: 8, every: 2h, pays: 120}
  - {id: aisle 3, x: 9, y: 12, service: 8, every: 2h, pays: 120}
  - {id: aisle 4, x: 15, y: 4, service: 8, every: 2h, pays: 120}
  - {id: aisle 5, x: 15, y: 8, service: 8, every: 2h, pays: 120}
  - {id: aisle 6, x: 15, y: 12, service: 8, every: 2h, pays: 120}
  - {id: returns, x: 20, y: 2, service: 10, every: 6h, pays: 360}
  - {id: yard, x: 24, y: 14, service: 10, every: 6h, pays: 360}
travel: {metric: manhattan}
training: {time_limit: 10s}
