problem: repair
horizon: 8
budget: 2
assets:
  - {id: pump, wear: {weibull: {shape: 2, scale: 25}}}
  - {id: fan, condition: 60, wear: {weibull: {shape: 3, scale: 15}}}
