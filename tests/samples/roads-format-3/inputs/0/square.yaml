problem: service
unit: minute
sites:
  - {id: mill, lat: 0, lon: 0, every: 1h}
  - {id: inn, lat: 0.01, lon: 0.01, every: 1h}
travel: {map: town.osm}
training: {steps: 2, restarts: 1, seed: 1}
