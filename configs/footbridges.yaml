# A park's footbridges, on a budget for each year. Costs are in thousands.
problem: repair
objective: good_time
horizon: 10
first_year: 2027
step_budget: 90
carry_over: true
good: 70
fails_below: 40
wear:
  bands:
    - {from: 85, weibull: {shape: 2, scale: 4}}
    - {from: 60, weibull: {shape: 1.5, scale: 2.5}}
    - {from: 0, weibull: {shape: 1.5, scale: 4}}
restores: {by: [8, 14, 22]}
assets:
  file: footbridges.csv
