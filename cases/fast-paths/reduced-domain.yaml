name: reduced-domain
description: >-
  The reduced domain and the default choice against the spectral iteration on the whole domain, for
  a bowl behind a plate of bone.
frequency: 500 kHz
grid:
  origin: [0, -6 mm, -6 mm]
  points: [61, 25, 25]
  spacing: 0.5 mm
materials:
  water: {sound_speed: 1500 m/s, density: 1000 kg/m3}
  bone: {sound_speed: 2800 m/s, density: 1850 kg/m3, absorption: 4 dB/cm}
medium:
  background: water
  regions:
    - {type: box, min: [6.2 mm, -4 mm, -3 mm], max: [9.1 mm, 3 mm, 4 mm], material: bone}
sources:
  - {type: bowl, apex: [0, 0, 0], focus: [14 mm, 0, 0], diameter: 11 mm, velocity: 0.04 m/s}
checks:
  - name: reduced
    set: {solver.domain: reduced}
    reference: {type: variant, set: {solver.derivatives: spectral, solver.domain: full}}
    region: {beyond_sources: 1.5}
    metric: l2
    limit: 0.5 %
    reason: &reason >-
      A faster path may differ from the plain iteration by no more than the accuracy promised in a
      uniform medium.
  - name: default
    reference: {type: variant, set: {solver.derivatives: spectral, solver.domain: full}}
    region: {beyond_sources: 1.5}
    metric: l2
    limit: 0.5 %
    reason: *reason
