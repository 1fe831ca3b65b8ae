name: uneven-spacing
description: A point source on a grid whose spacing and number of points differ along each axis.
tier: full
frequency: 500 kHz
grid:
  origin: [-6 mm, -6 mm, -5 mm]
  points: [25, 32, 23]
  spacing: [0.5 mm, 0.4 mm, 0.45 mm]
materials:
  water: {sound_speed: 1500 m/s, density: 1000 kg/m3}
medium:
  background: water
sources:
  - {type: point, position: [-1.3 mm, -1.1 mm, 0.2 mm], volume_velocity: 1.0e-6}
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
