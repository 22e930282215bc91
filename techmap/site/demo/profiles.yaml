# Made-up facts. A row is a mapping, or a list of cells in the order given under `columns`. `typical` takes the rows
# that the table editor offers, and [] declares that the station has none. A contract's term is in years from now.
# A `neighbour` is a code, or the `previous` or `next` stop of the line.
columns:
  tracks: [number, purpose, from_switch, to_switch, useful_length_m, catenary]
  hand-switches: [numbers, count, neighbour, worked_by, walk_m, key_locks]
  devices: [name, type, count, place]
  platforms: [number, tracks, kind, length_m, width_m, crossing, way_across]
  freight-points: [name, track, cargo, front_wagons, area_m2, machines]
  sidings: [owner, junction, length_m, cargo, front_wagons, locomotive, contract, contract_until, gates, speed_kmh]
  shunters: [series, count, owner, area, hours]
  traffic: [category, odd, even, stopping, neighbour]
  staff: [name, count, per_shift, hours, reports_to, duties]
  performers: [role, holder]
  shunting-areas: [name, tracks, directed_by]
  information: [what, source, recipient, when, how]
  systems: [name, workplace, user, tasks]
  signatories: [post]
  routes: [category, direction, tracks, met_by]
  design-train: [wagons, gross_t, net_share, axle_load_t, series, locomotive_m, locomotive_t, force_kgf, speed_kmh,
                 starting_force_kgf, station_grade_permille]
  pickup-trains: [number, route, arrival, departure, work]
  serviced-trains: [trains, work, per_day, tracks, stop_min]
  fixed-trains: [number, route, delay_min, running_reserve_min, stops_reserve_min, service_reserve_min,
                 waiting_reserve_min]
  passenger-trains: [lines, numbers, stop_min, track, platform, length_m, work]
  special-tracks: [trains, tracks, terms, clause]
  securing: [track, side, norm, clause]
  clients: [name, cargo, place, loaded, unloaded]
  dangerous-goods: [cargo, hazard_class, tracks, point, cover, speed_kmh, instruction]
  placements: [point, locomotive, wagons, minutes, handover]
  half-trips: [name, length_m, wagons]
  dwell: [name, wagon_hours]
  handling: [point, cargo, wagon, method, handling_h, working_h]
  winter-measures: [measure, due, responsible]
  clearing: [place, turn, method, responsible, length_m, width_m]
  snow-resources: [name, count, owner, call, capacity_m3, cycle_min, people]
  rooms: [name, area_m2, hours, responsible]
  ticket-offices: [name, kind, hours, breaks]
  records: [form, name, kept_by, medium]
  reports: [form, period, due, made_by, sent_to]

# Unless a section gives its `direction`, even trains run towards the higher kilometres.
sections:
  single:
    section: {main_tracks: 1, block_system: semi, traction: diesel, grade_permille: 7}
    speeds_kmh: [56, 60] # odd, even
    near: {entry_m: 780, exit_m: 450, approach_m: 1000, entry_speed_kmh: 45, departure_speed_kmh: 30}
    far: {entry_m: 840, exit_m: 460, approach_m: 1200, entry_speed_kmh: 45, departure_speed_kmh: 30}
  double:
    section: {main_tracks: 2, block_system: auto, traction: electric, grade_permille: 8}
    speeds_kmh: [66, 72]
    near: {entry_m: 920, exit_m: 540, approach_m: 1500, entry_speed_kmh: 55, departure_speed_kmh: 45,
           block_1_m: 1500, block_2_m: 1900, block_3_m: 2100}
    far: {entry_m: 960, exit_m: 550, approach_m: 1400, entry_speed_kmh: 55, departure_speed_kmh: 45,
          block_1_m: 1400, block_2_m: 2000, block_3_m: 1800}

stations:
  # What the others start from.
  usual:
    general: &general
      {kind: intermediate, grade: "4", layout: transverse, hours: круглосуточно, control_mode: local,
       switch_control: electric, simultaneous: true, overtaking: true, operations: "Б 1,3", local_wagons_per_day: 8}
    tables: &usual
      tracks:
        - &main [I, main, "3", "4", 912, false]
        - &second ["2", receiving, "3", "6", 868, false]
        - &third ["3", receiving, "5", "4", 855, false]
        - &loading ["4", loading, "7", "8", 310, false]
        - ["5", holding, "9", "10", 280, false]
        - ["6", lead, "11", упор, 250, false]
        - &safety ["7", safety, "12", упор, 50, false]
      devices:
        - [Электрическая централизация стрелок и сигналов, "релейная, с пультом-табло", 1, Пост централизации]
        - [Стрелочные электроприводы, СП-6М, 12, Нечетная и четная горловины]
        - &entry [Входные светофоры, линзовые мачтовые, 2, Границы станции]
        - &exit [Выходные светофоры, линзовые, 6, Главный и приемо-отправочные пути]
        - [Маневровые светофоры, линзовые карликовые, 7, Нечетная и четная горловины]
        - &block [Полуавтоматическая блокировка, релейная, 2, Прилегающие перегоны]
        - &phone [Поездная диспетчерская и межстанционная связь, проводная, 1, Помещение дежурного по станции]
        - &radio [Поездная и маневровая радиосвязь, стационарные радиостанции, 2, Помещение дежурного по станции]
        - &speakers [Громкоговорящее оповещение, парковая связь, 1, Платформы и горловины]
      platforms:
        - ["1", "2", low_side, 300, 4, Выход к пассажирскому зданию]
        - ["2", "I, 3", low_island, 300, 4.5, Настил в уровне головок рельсов]
      freight-points:
        - &yard [Открытая площадка, "4", "Лесоматериалы, щебень", 6, 1800, "Автокран, фронтальный погрузчик"]
      sidings:
        - [ОАО «Условный элеватор», Стрелкой № 13 к пути 5, 640, Зерно, 4, railway, № Д-1, 3, true]
        - [ООО «Агрохим-Пример», Стрелкой № 14 к пути 4, 980, Минеральные удобрения, 3, railway, № Д-2, 4, false]
      shunters:
        - [ЧМЭ3, 1, Локомотивное депо, Станция и пути необщего пользования, 08:00–20:00]
      traffic:
        - [freight, 5, 5, 4]
        - [pickup, 1, 1, 2]
        - [passenger, 2, 2, 2]
        - [regional, 3, 3, 6]
      staff:
        - &chief [Начальник станции, 1, null, "Пятидневная неделя, 08:00–17:00", "", ""]
        - [Дежурный по станции, 5, 1, "Круглосуточно, смены по 12 ч", Начальник станции,
           "объявляет о прибытии и отправлении поездов; в ночное время уведомляет клиентов о прибытии вагонов"]
        - &shunter [Составитель поездов, 4, 1, "Круглосуточно, смены по 12 ч", Дежурный по станции, ""]
        - &clerk [Приемосдатчик груза и багажа, 2, 1, "Ежедневно, 08:00–20:00", Начальник станции,
                  оформляет перевозочные документы; ведет учет запорно-пломбировочных устройств]
        - &cashier [Кассир билетный, 2, 1, По часам работы кассы, Начальник станции, ""]
        - &worker [Станционный рабочий, 1, null, "Пятидневная неделя, 08:00–17:00", Начальник станции, ""]
      information: typical
      systems:
        - &duty-system [Автоматизированная система управления станцией, Помещение дежурного по станции,
                        Дежурный по станции, "Сообщения о поездах, натурные листы, учет вагонов, предупреждения"]
        - &freight-system [АС «Электронная перевозка», Товарная контора, Приемосдатчик груза и багажа,
                           "Заявки, накладные, памятки, уведомления клиентов"]
        - &ticket-system [АСУ «Экспресс», Билетная касса, Кассир билетный, Продажа и возврат проездных документов]
      routes:
        - [freight, odd, "I, 3", Дежурный по станции у пассажирского здания]
        - [freight, even, "I, 2, 3", Дежурный по станции у пассажирского здания]
        - [pickup, odd, "3", Составитель поездов у пути приема]
        - [pickup, even, "3", Составитель поездов у пути приема]
        - [passenger, odd, I, Дежурный по станции на платформе]
        - [passenger, even, I, Дежурный по станции на платформе]
        - [regional, odd, "2", Дежурный по станции на платформе]
        - [regional, even, "2", Дежурный по станции на платформе]
      design-train: &diesel
        - [57, 3400, 0.62, 17.5, 2М62, 34.8, 240, 40000, 20, 71400, 1.5]
      pickup-trains:
        - ["3471", Осиповичи I – Слуцк, "09:20", "10:35", both]
        - ["3472", Слуцк – Осиповичи I, "16:10", "17:15", attach]
      fixed-trains:
        - ["2101", Осиповичи I – Слуцк, 25, 0, 7, 0, 0]
        - ["2102", Слуцк – Осиповичи I, 20, 0, 0, 5, 4]
      passenger-trains:
        - [interregional, "603, 604", 0, I, "", 320]
        - [interregional, "671, 672", 2, I, "2", 270]
        - [regional, "6571, 6573, 6575", 1, "2", "1", 155]
        - [regional, "6572, 6574, 6576", 1, "2", "1", 155]
      clients:
        - [ОАО «Условный элеватор», Зерно, ОАО «Условный элеватор», 2, 0.5]
        - [ООО «Агрохим-Пример», Минеральные удобрения, ООО «Агрохим-Пример», 0, 1.5]
        - &timber [УП «Лесопункт-Образец», Лесоматериалы, Открытая площадка, 2.5, 0]
        - &stone [ООО «Дорстрой-Пример», Щебень, Открытая площадка, 0, 3]
      placements:
        - [Открытая площадка, Маневровый ЧМЭ3, 6, 35, Путь 4]
        - [ОАО «Условный элеватор», Маневровый ЧМЭ3, 4, 45, Фронт погрузки]
        - [ООО «Агрохим-Пример», Маневровый ЧМЭ3, 3, 50, Фронт выгрузки]
      half-trips:
        - [С пути 3 на вытяжной путь 6, 450, 6]
        - [С вытяжного пути 6 на путь 4, 315, 6]
        - [С пути 5 на путь ОАО «Условный элеватор», 900, 4]
        - [С пути 4 на путь ООО «Агрохим-Пример», 1280, 3]
      dwell:
        - [От прибытия до подачи, 28]
        - [Под грузовыми операциями, 44]
        - [От окончания грузовых операций до отправления, 76]
      handling:
        - &timber-norm [Открытая площадка, Лесоматериалы, Полувагон, Автокраном, 4.5, 12]
        - &stone-norm [Открытая площадка, Щебень, Полувагон, "Через люки, с уборкой погрузчиком", 3, 12]
        - [ОАО «Условный элеватор», Зерно, Вагон-зерновоз, Самотеком из бункера, 2.5, 12]
        - [ООО «Агрохим-Пример», Минеральные удобрения, Вагон-хоппер, В приемный бункер, 2, 9]
      winter-measures: typical
      clearing:
        - &throats [Стрелочные переводы обеих горловин, 1, manual, Бригада дистанции пути, 360, 5]
        - &running [Главный путь I и путь 2, 1, machine, Дистанция пути, 1780, 5.3]
        - &walks [Платформы и переходы, 1, manual, Работники станции, 600, 4]
        - ["Пути 3, 4 и 6", 2, machine, Дистанция пути, 1415, 5.3]
        - [Пути 5 и 7, 3, plough, Дистанция пути, 330, 5]
      snow-resources:
        - [Снегоуборочная машина СМ-2, 1, Дистанция пути, По заявке через поездного диспетчера, 340, 90]
        - [Снегоочиститель СДП-М, 1, Дистанция пути, По заявке через поездного диспетчера, null, null]
        - [Бригада монтеров пути, 1, Дистанция пути, Через дорожного мастера, null, null, 6]
        - [Бригада работников станции, 1, Станция, По списку оповещения, null, null, 4]
      rooms:
        - [Зал ожидания, 48, Круглосуточно, Начальник станции]
        - [Санитарная комната, 9, Круглосуточно, Станционный рабочий]
        - [Справочная информация, null, По часам работы кассы, Кассир билетный]
      ticket-offices:
        - &office [Касса в пассажирском здании, office, "Ежедневно, 07:00–19:00", 12:00–13:00]
      records: typical
      reports: typical

  # Every table that applies to a station with two like approaches is filled.
  full:
    complete: true
    general: *general
    tables:
      <<: *usual
      hand-switches:
        - ["13, 14", 2, null, Составитель поездов, null, false]
      performers:
        - [securing, Составитель поездов]
      shunting-areas:
        - [Станция и пути необщего пользования, "I, 2, 3, 4, 5, 6", Дежурный по станции]
      signatories:
        - [Начальник района электроснабжения]
      section-trains: []
      serviced-trains: []
      special-tracks:
        - [dangerous, "3, 5", Вагоны без локомотива оставляются только на пути 5, "3.7"]
        - [oversize, I, "", "1.5"]
        - [faulty, "5", Место стоянки ограждается, "3.8"]
      securing:
        - ["2, 3", С нечетной стороны, "2 башмака до 80 осей, 3 – до 160, 4 – до 240", "3.9"]
        - ["4, 5", С обеих сторон, По 1 башмаку до 80 осей, "3.9"]
      dangerous-goods:
        - [Аммиачная селитра, "5", "5", ООО «Агрохим-Пример», По местной инструкции, null,
           Местная инструкция № 1 (вымышленная)]

  town:
    complete: true
    general: {<<: *general, grade: "3", layout: semi_longitudinal}
    tables:
      <<: *usual
      pickup-trains:
        - ["3471", Осиповичи I – Слуцк, "06:10", "07:20", detach]
        - ["3472", Слуцк – Осиповичи I, "19:20", "20:30", both]
      fixed-trains: []
      passenger-trains:
        - [interregional, "603, 604", 0, I, "", 320]
        - [interregional, "671, 672", 2, I, "2", 270]
        - [regional, 6571–6576, 2, "2", "1", 155]
      ticket-offices: &office-and-terminal
        - *office
        - [Терминал в зале ожидания, terminal, Круглосуточно, ""]

  # Hand-worked switches, a public freight point and no sidings.
  manual:
    complete: true
    general: {<<: *general, grade: "5", switch_control: manual, operations: Б 1, local_wagons_per_day: 4}
    tables: &small
      <<: *usual
      tracks: [*main, *second, *third, *loading, *safety]
      hand-switches:
        - ["3, 5", 2, next, Дежурный стрелочного поста, 60, true]
        - ["4, 6", 2, previous, Дежурный стрелочного поста, 80, true]
        - ["7, 8, 12", 3, null, Составитель поездов, null, false]
      devices:
        - [Ключевая зависимость стрелок и сигналов, с контрольными замками, 2, Стрелочные посты]
        - *entry
        - *exit
        - *block
        - *phone
        - *radio
      sidings: []
      shunters: []
      staff:
        - *chief
        - &duty [Дежурный по станции, 5, 1, "Круглосуточно, смены по 12 ч", Начальник станции, ""]
        - [Дежурный стрелочного поста, 9, 2, "Круглосуточно, смены по 12 ч", Дежурный по станции, ""]
        - *shunter
        - *clerk
        - *cashier
        - *worker
      pickup-trains:
        - ["3471", Осиповичи I – Слуцк, "07:45", "09:00", both]
        - ["3472", Слуцк – Осиповичи I, "17:35", "18:50", both]
      fixed-trains: []
      traffic:
        - [freight, 5, 5, 4]
        - [pickup, 1, 1, 2]
        - [passenger, 2, 2, 0]
        - [regional, 3, 3, 6]
      passenger-trains:
        - [interregional, "603, 604, 671, 672", 0, I, "", 320]
        - [regional, 6571–6576, 1, "2", "1", 155]
      clients: [*timber, *stone]
      placements:
        - [Открытая площадка, Локомотив сборного поезда, 6, 35, Путь 4]
      half-trips:
        - [С пути 3 за стрелку № 5, 450, 6]
        - [От стрелки № 5 на путь 4, 315, 6]
      dwell: &short-dwell
        - [От прибытия до подачи, 6]
        - [Под грузовыми операциями, 20]
        - [От окончания грузовых операций до отправления, 38]
      handling: [*timber-norm, *stone-norm]
      clearing:
        - *throats
        - *running
        - *walks
        - [Остальные станционные пути, 2, plough, Дистанция пути, 1200, 5.3]

  # One siding, no public freight point and no ticket office.
  siding-only:
    complete: true
    general: {<<: *general, grade: "5", operations: О 3, local_wagons_per_day: 3}
    tables: &unstaffed-hall
      <<: *small
      tracks: [*main, *second, *third, ["4", holding, "7", "8", 310, false], *safety]
      devices:
        - [Электрическая централизация стрелок и сигналов, "релейная, с пультом-табло", 1, Пост централизации]
        - *entry
        - *exit
        - *block
        - *phone
        - *radio
        - *speakers
      hand-switches: []
      freight-points: []
      sidings:
        - [ОАО «Торф-Образец», Стрелкой № 9 к пути 4, 1150, Торфобрикеты, 5, railway, № Д-3, 3]
      staff: [*chief, *duty, *shunter, *clerk, *worker]
      systems: [*duty-system, *freight-system]
      pickup-trains:
        - ["3471", Осиповичи I – Слуцк, "04:20", "05:25", detach]
        - ["3472", Слуцк – Осиповичи I, "21:10", "22:15", attach]
      clients:
        - [ОАО «Торф-Образец», Торфобрикеты, ОАО «Торф-Образец», 3, 0]
      placements:
        - [ОАО «Торф-Образец», Локомотив сборного поезда, 5, 45, Фронт погрузки]
      half-trips:
        - [С пути 3 на путь 4, 450, 5]
        - [С пути 4 на путь ОАО «Торф-Образец», 1280, 5]
      handling:
        - [ОАО «Торф-Образец», Торфобрикеты, Полувагон, Конвейером, 3.5, 12]
      rooms:
        - [Зал ожидания, 24, Круглосуточно, Начальник станции]
      ticket-offices: []

  # Trains only cross here, and not both at once.
  no-freight:
    complete: true
    general: {<<: *general, grade: "5", simultaneous: false, operations: О, local_wagons_per_day: null}
    tables:
      <<: *unstaffed-hall
      tracks: [*main, *second, *third]
      sidings: []
      traffic:
        - [freight, 5, 5, 4]
        - [pickup, 1, 1, 0]
        - [passenger, 2, 2, 0]
        - [regional, 3, 3, 6]
      staff: [*chief, *duty]
      information:
        - ["План работы на смену, подход поездов, «окна»", Поездной диспетчер, Дежурный по станции,
           К началу смены и при каждом изменении, Поездная диспетчерская связь]
        - ["Номер, масса, длина и особенности поезда", Дежурный соседней станции, Дежурный по станции,
           До отправления поезда на перегон, Поездная межстанционная связь]
      systems: [*duty-system]
      routes:
        - [freight, odd, "I, 3", Дежурный по станции у поста централизации]
        - [freight, even, "I, 2, 3", Дежурный по станции у поста централизации]
        - [pickup, odd, "I, 3", Дежурный по станции у поста централизации]
        - [pickup, even, "I, 3", Дежурный по станции у поста централизации]
        - [passenger, odd, I, Дежурный по станции у поста централизации]
        - [passenger, even, I, Дежурный по станции у поста централизации]
        - [regional, odd, "2", Дежурный по станции на платформе]
        - [regional, even, "2", Дежурный по станции на платформе]
      pickup-trains: []
      clients: []
      placements: []
      half-trips: []
      dwell: []
      handling: []
      clearing: [*throats, *running, *walks, [Путь 3, 2, plough, Дистанция пути, 855, 5.3]]
      rooms: []
      records:
        - [ДУ-2, Журнал движения поездов, Дежурный по станции, paper]
        - [ДУ-46, "Журнал осмотра путей, стрелочных переводов, устройств СЦБ, связи и контактной сети",
           Дежурный по станции, paper]
        - [ДУ-58, Журнал диспетчерских распоряжений, Дежурный по станции, paper]
      reports:
        - [Анализ состояния безопасности движения и охраны труда, ежеквартально, до 5-го числа,
           Начальник станции, В отдел перевозок отделения]

  double:
    complete: true
    general: &double-general {<<: *general, grade: "3", layout: longitudinal, switch_control: microprocessor}
    tables: &double
      <<: *usual
      tracks: &double-tracks
        - [I, main, "5", "8", 1120, true]
        - [II, main, "7", "6", 1095, true]
        - ["3", receiving, "5", "10", 1060, true]
        - ["4", receiving, "9", "6", 1055, true]
        - ["5", holding, "11", "12", 420, false]
        - ["6", loading, "15", "16", 340, false]
        - ["7", lead, "17", упор, 450, false]
      devices:
        - [Централизация стрелок и сигналов, микропроцессорная, 1, Пост централизации]
        - [Стрелочные электроприводы, СП-6М, 18, Нечетная и четная горловины]
        - [Поездные и маневровые светофоры, светодиодные, 24, Пути и горловины]
        - [Автоблокировка, числовая кодовая, 2, Прилегающие перегоны]
        - *phone
        - *radio
        - *speakers
      platforms:
        - ["1", "I, 3", low_island, 450, 6, Пешеходный мост]
        - ["2", "II, 4", low_island, 450, 6, Пешеходный мост]
      freight-points:
        - [Открытая площадка, "6", "Лесоматериалы, щебень", 6, 2400, "Козловой кран, фронтальный погрузчик"]
      sidings:
        - [ОАО «Условный элеватор», Стрелкой № 13 к пути 5, 640, Зерно, 4, railway, № Д-4, 3]
        - [ООО «Агрохим-Пример», Стрелкой № 14 к пути 6, 980, Минеральные удобрения, 3, railway, № Д-5, 4]
      traffic:
        - [freight, 18, 18, 6]
        - [express, 4, 4, 0]
        - [pickup, 1, 1, 2]
        - [passenger, 14, 14, 8]
        - [regional, 16, 16, 32]
      routes:
        - [freight, odd, "I, 3", Дежурный по станции у поста централизации]
        - [freight, even, "II, 4", Дежурный по станции у поста централизации]
        - [express, odd, I, Дежурный по станции у поста централизации]
        - [express, even, II, Дежурный по станции у поста централизации]
        - [pickup, odd, "3", Составитель поездов у пути приема]
        - [pickup, even, "4", Составитель поездов у пути приема]
        - [passenger, odd, I, Дежурный по станции на платформе]
        - [passenger, even, II, Дежурный по станции на платформе]
        - [regional, odd, "I, 3", Дежурный по станции на платформе]
        - [regional, even, "II, 4", Дежурный по станции на платформе]
      design-train: &electric
        - [65, 4000, 0.63, 18, ВЛ80С, 32.8, 192, 51200, 43.5, 69080, 1.5]
      pickup-trains:
        - ["3401", Орша – Минск, "11:05", "12:20", both]
        - ["3402", Минск – Орша, "15:30", "16:35", detach]
      fixed-trains:
        - ["2003", Орша – Минск, 20, 9, 4, 5, 6]
      passenger-trains:
        - [international, 1–20, 0, "I, II", "", 440]
        - [interregional, "701, 703, 705, 707", 1, I, "1", 300]
        - [interregional, "702, 704, 706, 708", 1, II, "2", 300]
        - [regional, 6101–6131 (нечетные), 1, "3", "1", 220]
        - [regional, 6102–6132 (четные), 1, "4", "2", 220]
      placements:
        - [Открытая площадка, Маневровый ЧМЭ3, 6, 35, Путь 6]
        - [ОАО «Условный элеватор», Маневровый ЧМЭ3, 4, 45, Фронт погрузки]
        - [ООО «Агрохим-Пример», Маневровый ЧМЭ3, 3, 50, Фронт выгрузки]
      half-trips:
        - [С пути 3 на вытяжной путь 7, 450, 6]
        - [С вытяжного пути 7 на путь 6, 450, 6]
        - [С пути 5 на путь ОАО «Условный элеватор», 900, 4]
        - [С пути 6 на путь ООО «Агрохим-Пример», 1280, 3]
      clearing:
        - [Стрелочные переводы обеих горловин, 1, blowing, Бригада дистанции пути, 540, 5]
        - [Главные пути I и II, 1, plough, Дистанция пути, 2215, 5.3]
        - [Платформы и пешеходный мост, 1, manual, Работники станции, 900, 6]
        - [Пути 3 и 4, 2, machine, Дистанция пути, 2115, 5.3]
        - ["Пути 5, 6 и 7", 3, machine, Дистанция пути, 1210, 5]
      ticket-offices: *office-and-terminal

  # The dispatcher works the trains; the staff deal with goods and passengers.
  double-dispatcher:
    complete: true
    general: {<<: *double-general, grade: "4", control_mode: dispatcher, call_out_min: 30, overtaking: null}
    tables:
      <<: *double
      devices:
        - [Централизация стрелок и сигналов, микропроцессорная, 1, Пост централизации]
        - [Линейный пункт диспетчерской централизации, микропроцессорный, 1, Пост централизации]
        - [Стрелочные электроприводы, СП-6М, 18, Нечетная и четная горловины]
        - [Поездные и маневровые светофоры, светодиодные, 24, Пути и горловины]
        - [Автоблокировка, числовая кодовая, 2, Прилегающие перегоны]
        - [Поездная и маневровая радиосвязь, стационарные радиостанции, 2, Пост централизации]
        - [Автоматическое оповещение пассажиров, речевой информатор, 1, Платформы]
      staff:
        - *chief
        - [Составитель поездов, 4, 1, "Круглосуточно, смены по 12 ч", Начальник станции, ""]
        - *clerk
        - *cashier
        - *worker
      performers:
        - [reserve_control, Начальник станции]
        - [train_documents, Приемосдатчик груза и багажа]
      information:
        - ["Подход сборных поездов, вагоны в адрес станции", Поездной диспетчер, Приемосдатчик груза и багажа,
           Не позднее чем за 1 ч до прибытия, Телефон]
        - [Прибытие груза и время подачи вагонов, Приемосдатчик груза и багажа, Грузополучатель, В срок по договору,
           Телефон]
        - [Необходимость перейти на резервное управление, Поездной диспетчер, Начальник станции,
           Сразу после отказа диспетчерской централизации, Телефон]
      systems: [*freight-system, *ticket-system]
      routes:
        - [freight, odd, "I, 3", Не встречаются]
        - [freight, even, "II, 4", Не встречаются]
        - [express, odd, I, Не встречаются]
        - [express, even, II, Не встречаются]
        - [pickup, odd, "3", Составитель поездов у пути приема]
        - [pickup, even, "4", Составитель поездов у пути приема]
        - [passenger, odd, I, Не встречаются]
        - [passenger, even, II, Не встречаются]
        - [regional, odd, "I, 3", Не встречаются]
        - [regional, even, "II, 4", Не встречаются]
      records:
        - [ДУ-46, "Журнал осмотра путей, стрелочных переводов, устройств СЦБ, связи и контактной сети",
           Начальник станции, paper]
        - [ГУ-23, Акт общей формы, Приемосдатчик груза и багажа, both]
        - [ГУ-45, Памятка приемосдатчика, Приемосдатчик груза и багажа, electronic]
      reports:
        - [Сведения о погрузке и выгрузке, ежесуточно, на отчетный час, Приемосдатчик груза и багажа,
           В отдел грузовой работы отделения]
        - [Отчет о простое местных вагонов, ежемесячно, до 3-го числа, Начальник станции, В отдел перевозок отделения]
      pickup-trains:
        - ["3401", Орша – Минск, "12:50", "14:00", both]
        - ["3402", Минск – Орша, "13:45", "15:00", both]
      fixed-trains: []

  # Only what the neighbours' calculations need.
  sketch:
    general: &sketch {<<: *general, grade: "5", overtaking: null, operations: "", local_wagons_per_day: null}
    tables: {tracks: [*main, *second, *third, *safety], design-train: *diesel}
  sketch-district:
    general: {<<: *sketch, kind: district, grade: "1"}
    tables:
      tracks:
        - [I, main, "3", "4", 1080, false]
        - ["2", receiving, "3", "6", 1050, false]
        - ["3", receiving, "5", "4", 980, false]
        - ["4", receiving, "7", "6", 920, false]
        - ["5", receiving, "5", "8", 880, false]
        - ["6", lead, "9", упор, 500, false]
      design-train: *diesel
  sketch-double:
    general: {<<: *sketch, grade: "4"}
    tables: {tracks: *double-tracks, design-train: *electric}
