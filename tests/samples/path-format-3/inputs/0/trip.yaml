problem: collection
start: n0
nodes:
  - {id: n0, rate: 5, survival: 0.8325}
  - {id: n1, rate: 1, survival: 0.9169}
  - {id: n2, rate: 1, survival: 0.8092}
  - {id: n3, rate: 1, survival: 0.8919}
  - {id: n4, rate: 2, survival: 0.9148}
  - {id: n5, rate: 2, survival: 0.8904}
  - {id: n6, rate: 3, survival: 0.8569}
  - {id: n7, rate: 4, survival: 0.8501}
  - {id: n8, rate: 3, survival: 0.8910}
  - {id: n9, rate: 2, survival: 0.9017}
  - {id: n10, rate: 5, survival: 0.8751}
  - {id: n11, rate: 5, survival: 0.8096}
edges:
  - [n0, n1]
  - [n0, n7]
  - [n0, n10]
  - [n1, n2]
  - [n1, n4]
  - [n1, n6]
  - [n2, n1]
  - [n2, n3]
  - [n2, n10]
  - [n3, n2, 3]
  - [n3, n4, 3]
  - [n3, n6, 3]
  - [n4, n2]
  - [n4, n5]
  - [n4, n9]
  - [n5, n6]
  - [n5, n8]
  - [n5, n10]
  - [n6, n0]
  - [n6, n7]
  - [n6, n10]
  - [n7, n4]
  - [n7, n6]
  - [n7, n8]
  - [n8, n1]
  - [n8, n9]
  - [n8, n11]
  - [n9, n3]
  - [n9, n10]
  - [n9, n11]
  - [n10, n0]
  - [n10, n8]
  - [n10, n11]
  - [n11, n0]
  - [n11, n6]
  - [n11, n8]
horizon: 60
end: n5
training: {restarts: 6}
search: {exact: false, walkers: 1, effort: 4}
