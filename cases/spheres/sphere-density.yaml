name: sphere-density
description: A sphere that differs from water in density alone, in a plane wave.
tier: full
frequency: 500 kHz
grid:
  origin: [-7.5 mm, -7.5 mm, -7.5 mm]
  points: [31, 31, 31]
  spacing: 0.5 mm
materials:
  water: {sound_speed: 1500 m/s, density: 1000 kg/m3}
  inclusion: {sound_speed: 1500 m/s, density: 2000 kg/m3}
medium:
  background: water
  regions:
    - {type: sphere, center: [0.1 mm, 0, 0], radius: 4.5 mm, material: inclusion}
sources:
  - {type: plane_wave, direction: [2, 1, -1], amplitude: 1 kPa}
checks:
  - name: pressure
    reference: analytic
    metric: l2
    limit: 1.5 %
    reason: The accuracy promised for a curved interface at six points per wavelength.
