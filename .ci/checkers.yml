name: rondo-checkers
channels: [conda-forge]
dependencies:
  - python>=3.11
  - pytest
  - icalendar>=6.1
  - openpyxl
  - python-dateutil
  - pandas
  - pytorch=2.14.*=cpu*
