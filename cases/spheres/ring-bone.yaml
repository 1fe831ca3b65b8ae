name: ring-bone
description: >-
  A ring of bone around brain: two curved interfaces, one wavelength apart.
frequency: 500 kHz
grid:
  origin: [-18 mm, -13 mm]
  points: [66, 53]
  spacing: 0.5 mm
materials:
  water: {sound_speed: 1500 m/s, density: 1000 kg/m3}
  brain: {sound_speed: 1560 m/s, density: 1040 kg/m3, absorption: 0.3 dB/cm}
  bone: {sound_speed: 2800 m/s, density: 1850 kg/m3, absorption: 4 dB/cm}
medium:
  background: water
  regions:
    - {type: sphere, center: [1.1 mm, 0.2 mm], radius: 10 mm, material: bone}
    - {type: sphere, center: [1.1 mm, 0.2 mm], radius: 7 mm, material: brain}
sources:
  - {type: point, position: [-15.2 mm, 0.9 mm], volume_velocity: 1.0e-6}
checks:
  - name: pressure
    reference: analytic
    metric: l2
    limit: 1.5 %
    reason: The accuracy promised for a curved interface at six points per wavelength.
