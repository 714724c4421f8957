problem: repair
horizon: 100
budget: 20
crews: 2
assets:
  - {id: robot1, wear: {weibull: {shape: 2.81, scale: 6.02}}}
  - {id: robot2, wear: {weibull: {shape: 1.44, scale: 9.80}}}
  - {id: robot3, wear: {weibull: {shape: 1.57, scale: 5.29}}}
  - {id: robot4, wear: {weibull: {shape: 1.68, scale: 8.40}}}
