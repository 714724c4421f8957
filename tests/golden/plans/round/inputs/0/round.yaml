problem: service
unit: minute
sites: {file: sites.csv}
travel: {speed: 20km/h, cost_per_time: 0.01}
training: {steps: 12, restarts: 2}
