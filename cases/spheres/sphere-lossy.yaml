name: sphere-lossy
description: A sphere of soft tissue that absorbs 10 dB/cm.
tier: full
frequency: 500 kHz
grid:
  origin: [-7.5 mm, -7.5 mm, -7.5 mm]
  points: [31, 31, 31]
  spacing: 0.5 mm
materials:
  water: {sound_speed: 1500 m/s, density: 1000 kg/m3}
  inclusion: {sound_speed: 1600 m/s, density: 1100 kg/m3, absorption: 10 dB/cm}
medium:
  background: water
  regions:
    - {type: sphere, center: [1 mm, 0, 0], radius: 4.5 mm, material: inclusion}
sources:
  - {type: point, position: [-7.1 mm, 0.2 mm, 0.1 mm], volume_velocity: 1.0e-6}
checks:
  - name: pressure
    reference: analytic
    metric: l2
    limit: 1.5 %
    reason: The accuracy promised for a curved interface at six points per wavelength.
