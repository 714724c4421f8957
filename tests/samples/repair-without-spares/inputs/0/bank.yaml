problem: repair
horizon: 60
budget: 6
crews: 2
assets: [{id: fast, shape: 3, scale: 45}, {id: slow, shape: 3, scale: 6}, {id: steady, shape: 3, scale: 7}]
banks: [{assets: [fast, slow, steady], needs: 2}]
agent: {width: 8}
baselines: {plain_share: 0}
ppo: {rollout: 100000}
training: {steps: 30}
