name: tolerance
description: The error that stopping leaves, against the tolerance asked for.
frequency: 500 kHz
grid:
  origin: [-15 mm, -12 mm]
  points: [61, 49]
  spacing: 0.5 mm
materials:
  water: {sound_speed: 1500 m/s, density: 1000 kg/m3}
  bone: {sound_speed: 2800 m/s, density: 1850 kg/m3, absorption: 4 dB/cm}
medium:
  background: water
  regions:
    - {type: sphere, center: [2.2 mm, 0.4 mm], radius: 6 mm, material: bone}
sources:
  - {type: point, position: [-10.1 mm, 1.3 mm], volume_velocity: 1.0e-6}
checks:
  - name: tolerance 1e-2
    set: {solver.tolerance: 1.0e-2}
    reference: tight_tolerance
    metric: l2
    limit: 1.0e-2
    reason: &reason >-
      The tolerance is a promise about the real error.
  - name: tolerance 1e-3
    set: {solver.tolerance: 1.0e-3}
    reference: tight_tolerance
    metric: l2
    limit: 1.0e-3
    reason: *reason
  - name: tolerance 1e-4
    set: {solver.tolerance: 1.0e-4}
    reference: tight_tolerance
    metric: l2
    limit: 1.0e-4
    reason: *reason
  - name: tolerance 1e-8
    set: {solver.tolerance: 1.0e-8, solver.precision: double}
    reference: tight_tolerance
    metric: l2
    limit: 1.0e-8
    reason: *reason
