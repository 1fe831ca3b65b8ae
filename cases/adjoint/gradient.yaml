name: gradient
description: >-
  The gradient of the misfit against central differences, and its Taylor remainder, in a 3D medium whose
  every voxel is scaled at random by up to 15 %.
frequency: 500 kHz
grid:
  origin: [0, 0, 0]
  points: [10, 10, 9]
  spacing: [0.5 mm, 0.45 mm, 0.55 mm]
materials:
  tissue: {sound_speed: 1540 m/s, density: 1040 kg/m3, absorption: 25 dB/cm}  # so that echoes die soon
  bone: {sound_speed: 2800 m/s, density: 1850 kg/m3, absorption: 30 dB/cm}
medium:
  background: tissue
  regions:
    - {type: sphere, center: [3.1 mm, 2.2 mm, 1.9 mm], radius: 1.6 mm, material: bone}
sources:
  - {type: point, position: [0.7 mm, 1.1 mm, 3.2 mm], volume_velocity: 1.0e-9, phase: 20 deg}
solver:
  precision: double
  tolerance: 1.0e-8
  layer: {points: 3}  # thin, to save time: the gradient is that of the discrete problem
checks:
  - name: sound speed
    reference: {type: gradient, property: sound_speed, roughness: 15 %}
    metric: l2
    limit: 0.1 %
    reason: &differences >-
      The accuracy promised for a gradient. The central difference, with its step of 0.1 %, is itself
      good to about a hundredth of that.
  - name: sound speed, Taylor remainder
    reference: {type: gradient, property: sound_speed, roughness: 15 %}
    metric: order
    limit: 1.9
    reason: &taylor A right gradient leaves order 2, less a little for the next term; a wrong one, 1.
  - name: density
    reference: {type: gradient, property: density, roughness: 15 %}
    metric: l2
    limit: 0.1 %
    reason: *differences
  - name: density, Taylor remainder
    reference: {type: gradient, property: density, roughness: 15 %}
    metric: order
    limit: 1.9
    reason: *taylor
  - name: absorption
    reference: {type: gradient, property: absorption, roughness: 15 %}
    metric: l2
    limit: 0.1 %
    reason: *differences
  - name: absorption, Taylor remainder
    reference: {type: gradient, property: absorption, roughness: 15 %}
    metric: order
    limit: 1.9
    reason: *taylor
