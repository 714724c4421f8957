problem: repair
horizon: 30
budget: 6
crews: 2
agent: {prior: none, budget_split: fixed, width: 16, layers: 1}
ppo: {rollout: 200000}
baselines: {plain_share: 0}
training: {steps: 80}
assets: [{shape: 3, scale: 22}, {shape: 2, scale: 20}]
