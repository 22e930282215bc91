# Made-up trains, restrictions and running times, for three hours of the day of loading.
line: 13-099
hour: 12
scheme: free
tables:
  trains:
    - {number: "2102", category: freight, fixed: true, late_min: 25, service_reserve_min: 10, mass_t: 3000, series: 2ТЭ10}
    - {number: "2011", category: freight, on_line: true, mass_t: 2800, series: 2ТЭ10}
    - {number: "2012", category: freight, ready: "12:10", mass_t: 4200, series: 2ТЭ10}
    - {number: "2003", category: freight, ready: "14:00", mass_t: 3000, series: 2ТЭ10}
  calls:
    - {number: "2011", station: Дараганово, departure: "11:55"}
  windows:
    - {section: Осиповичи I – Деревцы, start: "13:15", end: "14:05"}
  warnings:
    - {section: Верхутино – Уречье, start: "14:00", end: "16:00", extra_min: 3}
  calendar:
    - {number: "603", days: odd}
    - {number: "604", days: even}
    - {number: "6575", season: summer, weekdays: пт–вс}
# By series and greatest mass: minutes on each block section, in the odd order.
run-times:
  2ТЭ10:
    3000: [9, 10, 14, 10, 19, 10, 15, 7, 5]
    4500: [11, 12, 16, 12, 22, 12, 18, 9, 6]
