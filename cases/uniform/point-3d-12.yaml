name: point-3d-12
description: >-
  An off-grid point source in water, lossless and at 4 dB/cm, in 3D at 12 points per wavelength.
tier: full
frequency: 500 kHz
grid:
  origin: [-5 mm, -5 mm, -5 mm]
  points: [41, 41, 41]
  spacing: 0.25 mm
materials:
  water: {sound_speed: 1500 m/s, density: 1000 kg/m3}
  lossy: {sound_speed: 1500 m/s, density: 1000 kg/m3, absorption: 4 dB/cm}
medium:
  background: water
sources:
  - {type: point, position: [-1.38 mm, -1.16 mm, 0.11 mm], volume_velocity: 1.0e-6, phase: 40 deg}
checks:
  - name: lossless
    reference: analytic
    metric: l2
    limit: 0.5 %
    reason: &reason >-
      The accuracy promised in a uniform medium, where only the absorbing layer, the source's band
      limit and stopping leave an error.
  - name: lossy
    set: {medium.background: lossy}
    reference: analytic
    metric: l2
    limit: 0.5 %
    reason: *reason
