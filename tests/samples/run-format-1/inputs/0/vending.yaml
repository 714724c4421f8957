# One van restocks vending machines around Prague. The machines and their takings are made up.
problem: service
unit: minute

sites:
  # Each row says how soon the machine sells out (every), and what a full load earns (pays). An
  # earlier visit earns less in proportion; a later one loses goodwill.
  file: vending.csv
  defaults: {service: 15min, visit_cost: 1}
  add:
    # The van reloads at least once a day.
    - {id: Warehouse, lat: 50.0712, lon: 14.5178, service: 30min, required: true,
       payoff: {points: [[1d, 0]], slope_after: -0.5}}

travel: {speed: 25 km/h, cost_per_time: 0.4}
