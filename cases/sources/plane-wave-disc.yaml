name: plane-wave-disc
description: An oblique plane wave on a disc of bone.
frequency: 500 kHz
grid:
  origin: [-12 mm, -12 mm]
  points: [49, 49]
  spacing: 0.5 mm
materials:
  water: {sound_speed: 1500 m/s, density: 1000 kg/m3}
  bone: {sound_speed: 2800 m/s, density: 1850 kg/m3, absorption: 4 dB/cm}
medium:
  background: water
  regions:
    - {type: sphere, center: [0.3 mm, -0.2 mm], radius: 6 mm, material: bone}
sources:
  - {type: plane_wave, direction: [3, 1], amplitude: 1 kPa, phase: 20 deg}
checks:
  - name: pressure
    reference: analytic
    metric: l2
    limit: 1.5 %
    reason: The accuracy promised for a curved interface at six points per wavelength.
