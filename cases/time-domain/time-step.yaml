name: time-step
description: >-
  With its dispersion left in, the time-domain solver's error falls with the square of the step.
frequency: 500 kHz
grid:
  origin: [0]
  points: [61]
  spacing: 0.5 mm
materials:
  water: {sound_speed: 1500 m/s, density: 1000 kg/m3}
  bone: {sound_speed: 2800 m/s, density: 1850 kg/m3, absorption: 4 dB/cm}
medium:
  background: water
  regions:
    - {type: slab, axis: x, from: 14.2 mm, to: 20.7 mm, material: bone}
sources:
  - {type: point, position: [5.2 mm], volume_velocity: 0.04}
solver:
  tolerance: 1.0e-6
  precision: double
  pstd: {keep_dispersion: true}
converge:
  key: solver.pstd.steps_per_period
  values: [48, 64, 96, 128, 2048]
  methods: [pstd]
  reference: finest
checks:
  - name: order in the time step
    reference: convergence
    metric: order
    limit: 1.8
    reason: >-
      Leapfrog stepping is of second order. A tenth of that is left for higher terms and for the
      transient.
