name: plane-wave-lossy
description: An oblique plane wave that decays through a lossy medium, together with a point source.
frequency: 500 kHz
grid:
  origin: [-12 mm, -9 mm]
  points: [49, 37]
  spacing: 0.5 mm
materials:
  lossy: {sound_speed: 1500 m/s, density: 1000 kg/m3, absorption: 4 dB/cm}
medium:
  background: lossy
sources:
  - {type: plane_wave, direction: [-1, 2], amplitude: 100 Pa}
  - {type: point, position: [1.2 mm, 0.3 mm], volume_velocity: 1.0e-6}
checks:
  - name: pressure
    reference: analytic
    metric: l2
    limit: 0.5 %
    reason: >-
      The accuracy promised in a uniform medium, where only the absorbing layer, the source's band
      limit and stopping leave an error.
  - name: velocity
    reference: analytic
    quantity: velocity
    metric: l2
    limit: 1.5 %
    reason: >-
      The velocity is the pressure's gradient. At six points per wavelength an error's wavenumber is
      at most three times the field's, so the limit is three times the pressure's.
