name: slab-1d
description: A slab of bone whose faces lie between grid points.
frequency: 500 kHz
grid:
  origin: [0]
  points: [121]
  spacing: 0.5 mm
materials:
  water: {sound_speed: 1500 m/s, density: 1000 kg/m3}
  bone: {sound_speed: 2800 m/s, density: 1850 kg/m3, absorption: 4 dB/cm}
medium:
  background: water
  regions:
    - {type: slab, axis: x, from: 30.17 mm, to: 36.61 mm, material: bone}
sources:
  - {type: point, position: [5.2 mm], volume_velocity: 0.04}
checks:
  - name: pressure
    reference: analytic
    metric: l2
    limit: 2 %
    reason: The accuracy promised for flat layers whose faces lie between grid points.
  - name: velocity
    reference: analytic
    quantity: velocity
    metric: l2
    limit: 6 %
    reason: >-
      The velocity is the pressure's gradient. At six points per wavelength an error's wavenumber is
      at most three times the field's, so the limit is three times the pressure's.
