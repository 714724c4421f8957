problem: repair
horizon: 20
budget: 2
assets: [{id: a, shape: 2.8, scale: 9}, {id: b, shape: 1.5, scale: 8}]
baselines: {enabled: false}
ppo: {rollout: 20000}
training: {steps: 2}
