name: symmetry
description: >-
  The field does not depend on the order or direction of the axes, or on whether the grid is odd or
  even.
frequency: 500 kHz
grid:
  origin: [-15 mm, -12 mm]
  points: [61, 49]
  spacing: 0.5 mm
materials:
  water: {sound_speed: 1500 m/s, density: 1000 kg/m3}
  bone: {sound_speed: 2800 m/s, density: 1850 kg/m3, absorption: 4 dB/cm}
  dense: {sound_speed: 1500 m/s, density: 3000 kg/m3}
medium:
  background: water
  regions:
    - {type: sphere, center: [2.2 mm, 0.4 mm], radius: 5 mm, material: bone}
    - {type: box, min: [-7.2 mm, 4.1 mm], max: [-3.4 mm, 9.3 mm], material: dense}
sources:
  - {type: point, position: [-10.1 mm, 1.3 mm], volume_velocity: 1.0e-4}
  - {type: piston, center: [-9 mm, -8 mm], normal: [1, 1], diameter: 5 mm, velocity: 0.04 m/s}
solver:
  tolerance: 1.0e-5
  precision: double
checks:
  - name: axes swapped
    reference: permuted
    metric: l2
    limit: 2.0e-5
    reason: The two solve the same equations, and stopping leaves each within its tolerance of 1e-5.
  - name: axes swapped, velocity
    reference: permuted
    quantity: velocity
    metric: l2
    limit: 6.0e-5
    reason: &reason >-
      The velocity is the pressure's gradient. At six points per wavelength an error's wavenumber is
      at most three times the field's, so the limit is three times the pressure's.
  - name: axes mirrored
    reference: mirrored
    metric: l2
    limit: 0.5 %
    reason: &reason2 >-
      The padding falls differently about the grid, so the absorbing layer's echo changes. That echo
      must fit within the accuracy promised in a uniform medium.
  - name: x mirrored, velocity
    reference: {type: mirrored, axes: [x]}
    quantity: velocity
    metric: l2
    limit: 1.5 %
    reason: *reason
  - name: odd against even
    reference: odd_even
    metric: l2
    limit: 0.5 %
    reason: *reason2
