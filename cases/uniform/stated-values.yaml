name: stated-values
description: >-
  Every method reads a case through the same code, so only numbers worked out apart from it can show
  a misread unit. These are w rho Q exp(i phase - ik|x - x0|) / 2k, with 4 dB/cm as 46.0517 Np/m.
frequency: 500 kHz
grid:
  origin: [-30 mm]
  points: [121]
  spacing: 0.5 mm
materials:
  lossy: {sound_speed: 1500 m/s, density: 1000 kg/m3, absorption: 4 dB/cm}
medium:
  background: lossy
sources:
  - {type: point, position: [0.2 mm], volume_velocity: 0.04, phase: 30 deg}
checks:
  - name: closed form
    reference:
      type: values
      points:
        - {position: -20 mm, amplitude: 11830.7 Pa, phase: 126.673 deg}
        - {position: 10 mm, amplitude: 19096.7 Pa, phase: -65.025 deg}
        - {position: 25.5 mm, amplitude: 9354.8 Pa, phase: -125.474 deg}
    metric: l2
    limit: 0.5 %
    reason: >-
      The accuracy promised in a uniform medium, where only the absorbing layer, the source's band
      limit and stopping leave an error.
