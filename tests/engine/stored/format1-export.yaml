format: 1
tables:
  - rule: gb50003.compression
    members:
      file: format1-export.csv
      layout: format1-frames.layout.yaml
      compression: negative
      envelopes: as_given
      ignore: [A1]
      only: {Bar: [A]}
    inputs: {b: 490 mm, h: 490 mm, H_0: 4.2 m, masonry: fired_brick, unit_grade: MU15, mortar: M7.5}
