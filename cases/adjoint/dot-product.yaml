name: dot-product
description: >-
  The adjoint against the operator and against the solve, from random states in a lossy 3D medium. With
  no layer the padded grid is the grid itself, which makes its sizes odd or even.
frequency: 500 kHz
grid:
  origin: [0, 0, 0]
  points: [13, 11, 9]
  spacing: [0.5 mm, 0.45 mm, 0.55 mm]
materials:
  tissue: {sound_speed: 1540 m/s, density: 1040 kg/m3, absorption: 15 dB/cm}
  bone: {sound_speed: 2800 m/s, density: 1850 kg/m3, absorption: 20 dB/cm}
medium:
  background: tissue
  regions:
    - {type: sphere, center: [3.1 mm, 2.2 mm, 1.9 mm], radius: 1.6 mm, material: bone}
sources:
  - {type: point, position: [0.7 mm, 1.1 mm, 3.2 mm], volume_velocity: 1.0e-9, phase: 20 deg}
solver:
  precision: double
  tolerance: 1.0e-6
  layer: {points: 0}
checks:
  - name: operator, odd, stencil
    reference: {type: adjoint, of: operator}
    metric: l2
    limit: 1.0e-12
    reason: &operator Rounding in double precision, over sums of thousands of terms.
  - name: operator, odd, spectral
    reference: {type: adjoint, of: operator}
    set: {solver.derivatives: spectral}
    metric: l2
    limit: 1.0e-12
    reason: *operator
  - name: operator, even, stencil
    reference: {type: adjoint, of: operator}
    set: {grid.points: [12, 14, 10]}
    metric: l2
    limit: 1.0e-12
    reason: *operator
  - name: operator, even, spectral
    reference: {type: adjoint, of: operator}
    set: {grid.points: [12, 14, 10], solver.derivatives: spectral}
    metric: l2
    limit: 1.0e-12
    reason: *operator
  - name: operator, with a layer
    reference: {type: adjoint, of: operator}
    set: {solver.layer.points: 6}
    metric: l2
    limit: 1.0e-12
    reason: *operator
  - name: solve, odd, stencil
    reference: {type: adjoint, of: solve}
    metric: l2
    limit: 1.0e-6
    reason: &solve The solver's tolerance.
  - name: solve, odd, spectral
    reference: {type: adjoint, of: solve}
    set: {solver.derivatives: spectral}
    metric: l2
    limit: 1.0e-6
    reason: *solve
  - name: solve, even, stencil
    reference: {type: adjoint, of: solve}
    set: {grid.points: [12, 14, 10]}
    metric: l2
    limit: 1.0e-6
    reason: *solve
  - name: solve, even, spectral
    reference: {type: adjoint, of: solve}
    set: {grid.points: [12, 14, 10], solver.derivatives: spectral}
    metric: l2
    limit: 1.0e-6
    reason: *solve
  - name: solve, with a layer
    reference: {type: adjoint, of: solve}
    set: {solver.layer.points: 6}
    metric: l2
    limit: 1.0e-6
    reason: *solve
  - name: solve, reduced domain
    reference: {type: adjoint, of: solve}
    set: {grid.points: [48, 11, 9], solver.layer.points: 6, solver.domain: reduced}
    metric: l2
    limit: 1.0e-6
    reason: *solve
  - name: solve, single precision
    reference: {type: adjoint, of: solve}
    set: {solver.precision: single, solver.tolerance: 1.0e-3, solver.layer.points: 6}
    metric: l2
    limit: 1.0e-3
    reason: *solve
