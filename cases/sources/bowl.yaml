name: bowl
description: A bowl in a lossy medium, on uneven spacing, against the Rayleigh integral.
frequency: 500 kHz
grid:
  origin: [0, -7 mm, -7 mm]
  points: [41, 32, 36]
  spacing: [0.5 mm, 0.45 mm, 0.4 mm]
materials:
  lossy: {sound_speed: 1500 m/s, density: 1000 kg/m3, absorption: 4 dB/cm}
medium:
  background: lossy
sources:
  - {type: bowl, apex: [0, 0, 0], focus: [13 mm, 0, 0], diameter: 13 mm, velocity: 0.04 m/s}
checks:
  - name: pressure
    reference: analytic
    region: {beyond_sources: 2}
    metric: l2
    limit: 1 %
    reason: The accuracy promised for a transducer, from two wavelengths past it.
