name: other-units
description: >-
  A point source in air at 1 kHz. No result may depend on the scale of water and ultrasound.
frequency: 1 kHz
grid:
  origin: [-1.5 m, -1.5 m]
  points: [61, 61]
  spacing: 5 cm
materials:
  air: {sound_speed: 343 m/s, density: 1.2 kg/m3, absorption: 0.2 Np/m}
medium:
  background: air
sources:
  - {type: point, position: [0.12 m, -0.07 m], volume_velocity: 0.001}
checks:
  - name: pressure
    reference: analytic
    metric: l2
    limit: 0.5 %
    reason: >-
      The accuracy promised in a uniform medium, where only the absorbing layer, the source's band
      limit and stopping leave an error.
