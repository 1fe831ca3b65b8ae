name: point-3d-6
description: >-
  An off-grid point source in water, lossless and at 4 dB/cm, in 3D at 6 points per wavelength.
frequency: 500 kHz
grid:
  origin: [-7.5 mm, -7.5 mm, -7.5 mm]
  points: [31, 31, 31]
  spacing: 0.5 mm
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
  - name: velocity
    reference: analytic
    quantity: velocity
    metric: l2
    limit: 1.5 %
    reason: >-
      The velocity is the pressure's gradient. At six points per wavelength an error's wavenumber is
      at most three times the field's, so the limit is three times the pressure's.
