name: sphere-bone
description: A sphere of cortical bone.
frequency: 500 kHz
grid:
  origin: [-7.5 mm, -7.5 mm, -7.5 mm]
  points: [31, 31, 31]
  spacing: 0.5 mm
materials:
  water: {sound_speed: 1500 m/s, density: 1000 kg/m3}
  bone: {sound_speed: 2800 m/s, density: 1850 kg/m3, absorption: 4 dB/cm}
medium:
  background: water
  regions:
    - {type: sphere, center: [1 mm, 0, 0], radius: 4.5 mm, material: bone}
sources:
  - {type: point, position: [-7.1 mm, 0.2 mm, 0.1 mm], volume_velocity: 1.0e-6}
checks:
  - name: pressure
    reference: analytic
    metric: l2
    limit: 1.5 %
    reason: &reason >-
      The accuracy promised for a curved interface at six points per wavelength.
  - name: time domain
    method: pstd
    reference: analytic
    metric: l2
    limit: 1.5 %
    reason: *reason
