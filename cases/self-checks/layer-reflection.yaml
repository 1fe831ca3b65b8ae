name: layer-reflection
description: >-
  A source in the corner of a long, narrow grid meets the absorbing layer at every angle, up to 88
  degrees from its normal.
frequency: 500 kHz
grid:
  origin: [0, 0]
  points: [241, 13]
  spacing: 0.5 mm
materials:
  water: {sound_speed: 1500 m/s, density: 1000 kg/m3}
medium:
  background: water
sources:
  - {type: point, position: [1.6 mm, 1.4 mm], volume_velocity: 1.0e-6}
solver:
  tolerance: 1.0e-4
checks:
  - name: all angles
    reference: {type: variant, set: {solver.layer.wavelengths: 24}}
    region: {beyond_sources: 1.5}
    metric: l2
    limit: 0.5 %
    reason: &reason >-
      The layer's echo must fit within the accuracy promised in a uniform medium. The reference's
      layer is several times thicker.
  - name: grazing
    reference: {type: variant, set: {solver.layer.wavelengths: 24}}
    region: {min: {x: 60 mm}}
    metric: l2
    limit: 0.5 %
    reason: *reason
