# The running example of Dimitrova et al. (2017): two loops that share the node a.
# At this survival the best route is abcabcad for ever, which needs three memory states.
#
#   rondo solve configs/collection.yaml
#   rondo solve configs/collection.yaml --set memory=2
#   rondo solve configs/collection.yaml --set horizon=6
problem: collection
nodes:
  - {id: a, rate: 1, survival: 0.26}
  - {id: b, rate: 1, survival: 0.26}
  - {id: c, rate: 1, survival: 0.26}
  - {id: d, rate: 1, survival: 0.26}
edges: [[a, b], [b, c], [c, a], [a, d], [d, a]]
start: a
