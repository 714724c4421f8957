# Figure 1 of Klaška, Kučera, Musil and Řehák (IJCAI 2023). Site v pays for every visit; u pays ten
# times as much, but only after a gap of 10. The best schedule is worth 1.9, and the best strategy
# without memory only 1.307. Try: rondo solve configs/figure1.yaml
problem: service
sites:
  - {id: v, payoff: {points: [[1, 1]]}}
  - {id: u, payoff: {points: [[9, 0], [10, 10]]}}
travel:
  edges: [[v, v, 1], [v, u, 1], [u, v, 1]]
