format: 1
rules: format1-declared.rule
date: "2026-12-20"
defaults: {rule: firm.post, inputs: {b: 100 mm, N: 120 kN}}
cases:
  - {id: P1, inputs: {timber: 阔叶材}}
  - {id: P2, inputs: {timber: softwood, class: "2"}}
