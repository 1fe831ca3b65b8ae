name: disc-bone
description: A line source beside a disc of bone, by both numerical methods.
frequency: 500 kHz
grid:
  origin: [-15 mm, -12 mm]
  points: [61, 49]
  spacing: 0.5 mm
materials:
  water: {sound_speed: 1500 m/s, density: 1000 kg/m3}
  bone: {sound_speed: 2800 m/s, density: 1850 kg/m3, absorption: 4 dB/cm}
medium:
  background: water
  regions:
    - {type: sphere, center: [2.2 mm, 0.4 mm], radius: 6 mm, material: bone}
sources:
  - {type: point, position: [-10.1 mm, 1.3 mm], volume_velocity: 1.0e-6}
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
  - name: uneven spacing
    set: {grid.spacing: [0.5 mm, 0.3 mm], grid.points: [61, 81]}
    reference: analytic
    metric: l2
    limit: 1.5 %
    reason: *reason
