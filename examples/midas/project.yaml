# Three brick piers. beam-forces.csv is laid out as MIDAS Civil's table of beam forces; all its figures are made up.
# The layout is detected: 轴向 gives -N, and 弯矩-y gives M, which bends the side h.
# Element 3 fails on purpose.
project: Brick piers, with forces from MIDAS
tables:
  - rule: gb50003.compression
    members: sections.csv
    loads: beam-forces.csv
    inputs: {masonry: fired_brick, unit_grade: MU15}
