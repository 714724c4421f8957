problem: service
unit: minute
sites: {file: customers.csv}
travel: {speed: 20km/h}
calendar:
  cycle: 2w
  start: 2027-03-01
  time_zone: Europe/Prague
  depot: Depot
  shift: 08:00-16:00
  crews:
    - {name: Large van, capacity: 8, break: {length: 30, within: "11:00-13:00"}}
    - {name: Bike, capacity: 2, workdays: [mon, thu]}
training: {steps: 6, restarts: 1}
