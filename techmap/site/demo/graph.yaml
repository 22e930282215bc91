# Made-up trains, as many as the stations' tables of traffic say. Odd ones leave Осиповичи I.
line: 13-099
settings: {turnround_min: 15, passenger_m: 295, suburban_m: 155}
# Minutes on each block section, in the odd order.
runs:
  passenger: [7, 8, 11, 8, 15, 8, 12, 6, 4]
  suburban: [8, 9, 12, 9, 16, 9, 13, 6, 5]
trains:
  - category: passenger
    ready: {603: "01:10", 604: "23:20"}
  - category: passenger
    ready: {671: "18:40", 672: "07:30"}
    stops: {Старые Дороги: 2, Уречье: 2}
  - category: suburban
    ready: {6571: "05:05", 6573: "12:20", 6575: "20:30", 6572: "04:40", 6574: "10:50", 6576: "17:50"}
    stops: {Деревцы: 1, Дараганово: 1, Фаличи: 1, Старые Дороги: 2, Верхутино: 1, Уречье: 1, Некраши: 1, Новодворцы: 1}
  - category: pickup
    ready: {3471: null, 3472: null}
  - category: freight
    ready: {2101: null, 2102: null}
  - category: freight
    ready: {2001: "10:10", 2003: "14:30", 2005: "16:30", 2007: "22:40",
            2002: "00:50", 2004: "02:40", 2006: "09:00", 2008: "21:00"}
# Station, least stop, arrival and departure; pick-up trains have the times of the stations' own tables.
timetables:
  "2101":
    - [Осиповичи I, null, null, "07:59"]
    - [Деревцы, null, null, "08:11"]
    - [Дараганово, null, null, "08:22"]
    - [Фаличи, null, "08:38", "08:45"]
    - [Старые Дороги, 10, "08:59", "09:09"]
    - [Верхутино, null, null, "09:32"]
    - [Уречье, null, null, "09:43"]
    - [Некраши, null, null, "10:00"]
    - [Новодворцы, null, null, "10:08"]
    - [Слуцк, null, "10:15", null]
  "2102":
    - [Слуцк, null, null, "13:12"]
    - [Новодворцы, null, null, "13:19"]
    - [Некраши, null, null, "13:26"]
    - [Уречье, null, "13:42", "13:51"]
    - [Верхутино, null, null, "14:03"]
    - [Старые Дороги, 10, "14:23", "14:33"]
    - [Фаличи, null, null, "14:45"]
    - [Дараганово, null, null, "14:59"]
    - [Деревцы, null, null, "15:09"]
    - [Осиповичи I, null, "15:19", null]
  "3471":
    - [Осиповичи I, null, null, "03:55"]
    - [Дараганово, 60, "04:20", "05:25"]
    - [Старые Дороги, 60, "06:10", "07:20"]
    - [Верхутино, 70, "07:45", "09:00"]
    - [Уречье, 70, "09:20", "10:35"]
    - [Слуцк, null, "11:12", null]
  "3472":
    - [Слуцк, null, null, "15:32"]
    - [Уречье, 60, "16:10", "17:15"]
    - [Верхутино, 70, "17:35", "18:50"]
    - [Старые Дороги, 60, "19:20", "20:30"]
    - [Дараганово, 60, "21:10", "22:15"]
    - [Осиповичи I, null, "22:40", null]
