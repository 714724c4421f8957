# Four firms look after twelve bridges along one river, over a season of six months. Costs are
# in thousands. Each bridge is a detour for the two on either side, so their works interfere. Two
# pairs of neighbours can share a road closure, which is a saving. A worn deck wears faster.
#
#   rondo solve configs/bridges.yaml --out runs/bridges
#   rondo export runs/bridges -o plan.html
problem: contractors
horizon: 6
roads: {file: bridges.csv, defaults: {once: true}}
activities: {file: bridge-works.csv}
interference: {file: bridge-pairs.csv}
