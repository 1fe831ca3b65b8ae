name: paper-sphere
description: >-
  The paper's fluid sphere at 6 points per wavelength in place of its 24. The paper gives no
  background speed; 1 m/s makes ka = 4 pi.
frequency: 5 Hz
grid:
  origin: [-1.05 m, -1.05 m, -1.05 m]
  points: [64, 64, 64]
  spacing: 0.0333333333333 m
materials:
  background: {sound_speed: 1 m/s, density: 1000 kg/m3}
  sphere: {sound_speed: 1.5 m/s, density: 1500 kg/m3}
medium:
  background: background
  regions:
    - {type: sphere, center: [0, 0, 0], radius: 0.4 m, material: sphere}
sources:
  - {type: point, position: [-1 m, 0, 0], volume_velocity: 1.0e-3}
checks:
  - name: pressure
    reference: analytic
    metric: l2
    limit: 1 %
    reason: The accuracy promised for this sphere at six points per wavelength.
