problem: service
unit: minute
sites: {file: sites.csv, unusable_rows: skip}
travel: {metric: euclidean, cost_per_time: 0.001}
calendar: {depot: yard, cycle: 1w, workdays: mon-fri, shift: "08:00-16:00"}
training: {steps: 2, restarts: 1}
