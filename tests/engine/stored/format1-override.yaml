format: 1
rules: format1-override.rule
date: "2026-12-20"
cases: [{id: a, rule: firm.factor, inputs: {k: 1}}]
