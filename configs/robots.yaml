# A dozen factory robots, two repair crews and one budget. A step is a week.
problem: repair
horizon: 104
budget: 70
crews: 2
assets:
  file: robots.csv
training: {steps: 100}
