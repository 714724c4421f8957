schedule:
  shifts:
    - {day: 0, crew: 0, visits: [clinic, kiosk]}
    - {day: 1, crew: 0, visits: [kiosk]}
    - {day: 2, crew: 0, visits: [kiosk]}
    - {day: 3, crew: 1, visits: [kiosk, school]}
    - {day: 4, crew: 0, visits: [kiosk]}
