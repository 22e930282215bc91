# Codes, names and kilometres are those of Tariff Guide No. 4. Everything else is made up.
# A stop is [code, name, km, profile in profiles.yaml].
lines:
  - code: 13-099
    name: Слуцк – Осиповичи I
    division: Могилевское
    sections: single
    stops:
      - ["148602", Слуцк, 0, sketch-district]
      - ["148617", Новодворцы, 5, sketch]
      - ["148621", Некраши, 12, sketch]
      - ["149003", Уречье, 27, full]
      - ["149022", Верхутино, 37, manual]
      - ["149107", Старые Дороги, 56, town]
      - ["149126", Фаличи, 66, no-freight]
      - ["149234", Дараганово, 80, siding-only]
      - ["149222", Деревцы, 90, sketch]
      - ["146407", Осиповичи I, 99, sketch-district]
  - code: 13-090
    name: Минск-Сортировочный – Орша-Центральная
    division: Минское
    sections: double
    stops:
      - ["141001", Смолевичи, 43, double-dispatcher]
      - ["141209", Красное-Знамя, 53, sketch-double]
      - ["141302", Жодино, 65, double]
      - ["141406", Борисов, 84, sketch-double]
      - ["141500", Новосады, 96, sketch-double]

# A role is held over the stations in `over`, or over their divisions.
users:
  station: {role: staff, post: Начальник станции, over: ["149003"]}
  reviewer: {role: reviewer, post: Начальник отдела перевозок отделения, over: ["149003", "141302"]}
  approver: {role: approver, post: Первый заместитель начальника отделения, over: ["149003", "141302"]}
  service: {role: service, post: Инженер службы перевозок}
  dispatcher: {role: dispatcher, post: Поездной диспетчер, over: ["149003"]}
  reader: {role: reader, post: Дежурный по станции}
  admin: {role: admin, post: Администратор системы}

# A station's own text, printed after the standard wording.
additions:
  "149003":
    tracks: >-
      <p>Путь 5 используется для отстоя вагонов, ожидающих подачи или прицепки к сборному поезду. В период
      массовой отгрузки зерна на нем также накапливаются порожние вагоны-зерновозы.</p>
    shunting: >-
      <p>Перед подачей вагонов на путь ОАО «Условный элеватор» составитель поездов останавливает состав у
      технологического проезда и убеждается, что ворота открыты и закреплены, а проезд свободен от
      автотранспорта.</p>
    winter-preparation: >-
      <p>Наиболее заносимое место станции – нечетная горловина, открытая со стороны поля. Снегозащитные щиты
      вдоль нее устанавливаются до промерзания грунта.</p>
  "141302":
    winter-preparation: >-
      <p>До 1 ноября начальник станции вместе с дорожным мастером проверяет электрообогрев стрелочных переводов и
      водоотводы в горловинах. Замечания записываются в журнал формы ДУ-46.</p>

# The kinds of line that a synthetic network takes in turn.
synthetic:
  - {sections: single, stations: [full, no-freight, siding-only, manual, town], lengths_km: [9, 14, 11, 16, 8, 12]}
  - {sections: double, stations: [double, double-dispatcher], lengths_km: [10, 13, 8, 15, 12]}
