name: power-balance
description: The power that enters a box about a disc of bone leaves it again or is absorbed.
frequency: 500 kHz
grid:
  origin: [-15 mm, -12 mm]
  points: [121, 97]
  spacing: 0.25 mm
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
  - name: absorbing bone
    reference: {type: power_balance, min: [-6 mm, -9 mm], max: [11 mm, 9 mm]}
    metric: l2
    limit: 1 %
    reason: &reason >-
      Power goes as the square of the field, so this is twice the accuracy promised in a uniform
      medium.
  - name: lossless bone
    set: {materials.bone.absorption: 0 dB/cm}
    reference: {type: power_balance, min: [-6 mm, -9 mm], max: [11 mm, 9 mm]}
    metric: l2
    limit: 1 %
    reason: *reason
