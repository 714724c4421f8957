# The method of Vora, Grussing and Ornik (2024). Each group has one crew and its own share of the
# budget, and one network learns from nothing, on groups that are drawn from a range. The fleet below
# only tests it.
problem: repair
horizon: 100
budget: 60
crews: 4
assets: {file: robots.csv}
agent:
  prior: none
  budget_split: fixed
  reward: paper
  width: 32
  layers: 2
  meta:
    assets: [2, 100]
    assets_per_crew: [2, 10]
    shape: [1.2, 3.3]
    scale: [2, 16]
    cost_ratio: [1, 100]
    budget: [0.5, 1.6]
