# Two vans service water coolers in and around Prague. The customers are made up.
problem: service
unit: minute
sites:
  file: coolers.csv
  defaults: {pays: 100}
  add:
    - {id: Main depot, lat: 50.0880, lon: 14.4950}
    - {id: West depot, lat: 50.0620, lon: 14.3400}
travel: {speed: 30 km/h, cost_per_km: 0.3}
calendar:
  cycle: 4w
  start: 2027-03-01
  time_zone: Europe/Prague
  holidays:
    - {date: 2027-03-26, title: Good Friday}
    - {date: 2027-03-29, title: Easter Monday}
  depot: Main depot
  workdays: mon-fri
  shift: "07:30-15:30"
  break: {length: 30min, within: "11:00-13:00"}
  cost_per_hour: 24
  capacity: 45   # bottles
  crews:
    - name: Large van
    - {name: Small van, depot: West depot, workdays: [tue, thu], capacity: 25}
  prefer: {same_weekday: 2, same_crew: 1, prompt_start: 20}
