name: rondo-checkers
channels: [conda-forge]
dependencies:
  - python>=3.12
  - pip
  - pytest
  - icalendar>=6.1
  - openpyxl
  - python-dateutil
  - pandas
  - pytorch=2.14.*=cpu*
  - pip:
      # It is from the makers of OSRM, and has their server.
      - osrm-bindings==26.10.*
      # It drives the Chromium that is installed, and downloads none.
      - playwright
      # These two check the environment and the event files.
      - gymnasium>=1.1
      - tensorboard
