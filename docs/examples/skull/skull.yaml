name: skull
frequency: 500 kHz
grid:
  origin: [0, -17.5 mm, -17.5 mm]
  size: [49 mm, 35 mm, 35 mm]
  spacing: 0.7 mm
materials:
  water: {sound_speed: 1500 m/s, density: 1000 kg/m3}
  bone: {sound_speed: 2800 m/s, density: 1850 kg/m3, absorption: 4 dB/cm}
medium:
  background: water
  regions:
    - type: ct
      file: ct.nii.gz
      table: [{hu: 100, material: water}, {hu: 1800, material: bone}]  # air becomes water too
sources:
  - {type: array, file: array.csv, pressure: 60 kPa, focus: [35 mm, 0, 0], steering: time_reversal}
focus: {min: {x: 25 mm}}  # past the bone
receivers: [[35 mm, 0, 0]]
solver: {layer: {wavelengths: 2}}  # thinner than the default, to be quick
