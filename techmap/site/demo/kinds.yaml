# An unstaffed station, a loop and a junction, with sketches of their neighbours. Codes, names, kilometres and open
# operations are those of Tariff Guide No. 4. Everything else is made up, extracts from the ТРА included.
# The forms are those of railway.yaml and profiles.yaml. A stop with no profile is described by an earlier piece.
lines:
  - code: 13-090
    name: Минск-Сортировочный – Орша-Центральная
    division: Минское
    sections: double
    stops:
      - ["141500", Новосады, 96]
      - ["141603", Приямино, 107, sketch-double]
      - ["141707", Крупки, 123, sketch-double]
      - ["141800", Бобр, 136, sketch-double]
      - ["141938", Славное, 148, unstaffed]
      - ["142004", Толочин, 172, sketch-double]
  - code: 13-001
    name: Гродно – Мосты
    division: Барановичское
    sections: [token, light]
    stops:
      - ["135405", Скидель, 30, sketch-light]
      - ["135424", Черлена (рзд), 40, loop]
      - ["137203", Мосты, 58, sketch-light]
  - code: 13-035
    name: Жабинка – Барановичи-Центральные
    division: Брестское
    sections: double
    stops:
      - ["133700", Береза Картузская, 74, sketch-double]
      - ["134008", Бронная Гора, 91, junction]
      - ["134120", Коссово-Полесское, 100, attached-double]
  - code: 13-036
    name: Бронная Гора – Белоозерск
    division: Брестское
    sections: branch
    stops:
      - ["134008", Бронная Гора, 0]
      - ["133804", Белоозерск, 18, attached-light]

# These users of railway.yaml also hold their roles over these stations' divisions.
over:
  reviewer: ["135424", "134008"]
  approver: ["135424", "134008"]

additions: {}

sections:
  token:
    section: {direction: odd, main_tracks: 1, block_system: token, traction: diesel, grade_permille: 9}
    speeds_kmh: [43, 47]
    near: {entry_m: 700, exit_m: 400, approach_m: 900, entry_speed_kmh: 30, departure_speed_kmh: 25,
           exit_signals: false}
    far: {entry_m: 620, exit_m: 350, approach_m: 900, entry_speed_kmh: 30, departure_speed_kmh: 25,
          exit_signals: false}
  light:
    section: {direction: odd, main_tracks: 1, block_system: semi, traction: diesel, grade_permille: 8}
    speeds_kmh: [45, 44]
    near: {entry_m: 640, exit_m: 360, approach_m: 900, entry_speed_kmh: 30, departure_speed_kmh: 25}
    far: {entry_m: 760, exit_m: 420, approach_m: 1000, entry_speed_kmh: 40, departure_speed_kmh: 30}
  branch:
    section: {direction: odd, main_tracks: 1, block_system: semi, traction: diesel, grade_odd_permille: 10,
              grade_even_permille: 6}
    speeds_kmh: [40, 42]
    near: {entry_m: 950, exit_m: 520, approach_m: 1000, entry_speed_kmh: 30, departure_speed_kmh: 25,
           opposing_reception: false, reception_with_departure: false}
    far: {entry_m: 700, exit_m: 400, approach_m: 900, entry_speed_kmh: 30, departure_speed_kmh: 25}

stations:
  # Worked by the dispatcher; the chief of the base station answers for it.
  unstaffed:
    complete: true
    general:
      {kind: intermediate, grade: "5", layout: longitudinal, hours: круглосуточно, control_mode: dispatcher,
       switch_control: microprocessor, simultaneous: true, overtaking: true, operations: О, base_station: "142004",
       call_out_min: 40}
    tables:
      <<: &no-local-work
        {freight-points: [], sidings: [], shunters: [], pickup-trains: [], serviced-trains: [], fixed-trains: [],
         section-trains: [], clients: [], placements: [], half-trips: [], dwell: [], handling: [], systems: [],
         rooms: [], ticket-offices: [], reports: []}
      tracks:
        - [I, main, "5", "6", 1120, true]
        - [II, main, "7", "8", 1090, true]
        - ["3", receiving, "9", "10", 1060, true]
        - ["4", receiving, "11", "12", 880, true]
      hand-switches: []
      devices:
        - [Централизация стрелок и сигналов, микропроцессорная, 1, Пост централизации]
        - [Линейный пункт диспетчерской централизации, микропроцессорный, 1, Пост централизации]
        - [Стрелочные электроприводы, СП-6М, 12, Обе горловины]
        - [Автоблокировка, числовая кодовая, 2, Прилегающие перегоны]
        - [Поездная радиосвязь, стационарная радиостанция, 1, Пост централизации]
        - [Автоматическое оповещение пассажиров, речевой информатор, 1, Платформы 1 и 2]
        - [Аппаратура контроля подвижного состава на ходу, КТСМ, 2, На обоих подходах]
        - [Переезд, "с автоматической сигнализацией, без дежурного", 1, Подход со стороны станции Бобр]
      platforms:
        - ["1", "3", low_side, 240, 4, Пешеходный мост, bridge]
        - ["2", "II, 4", high_island, 240, 6, Пешеходный мост, bridge]
      traffic:
        - [freight, 28, 30, 6]
        - [express, 4, 4, 0]
        - [pickup, 1, 1, 0]
        - [passenger, 22, 22, 0]
        - [regional, 7, 7, 14]
      staff: []
      performers:
        - [reserve_control, Работник опорной станции Толочин]
      information:
        - [Необходимость перейти на резервное управление, Поездной диспетчер, Начальник опорной станции Толочин,
           Сразу после отказа диспетчерской централизации, Телефон]
        - [Тревожные показания КТСМ, Аппаратура контроля, Поездной диспетчер, При проходе поезда, Автоматически]
      routes:
        - [freight, odd, "I, 3", Не встречаются]
        - [freight, even, "II, 4", Не встречаются]
        - [express, odd, I, Не встречаются]
        - [express, even, II, Не встречаются]
        - [pickup, odd, "I, 3", Не встречаются]
        - [pickup, even, "II, 4", Не встречаются]
        - [passenger, odd, I, Не встречаются]
        - [passenger, even, II, Не встречаются]
        - [regional, odd, "3", Не встречаются]
        - [regional, even, "II, 4", Не встречаются]
      design-train: &electric
        - [57, 4200, 0.65, 18, ВЛ80С, 32.8, 192, 51200, 43.5, 69080, 1.5]
      passenger-trains:
        - [international, 1–24, 0, "I, II", "", 480]
        - [interregional, 701–720, 0, "I, II", "", 160]
        - [regional, 6101–6113 (нечетные), 1, "3", "1", 200]
        - [regional, 6102–6114 (четные), 1, II, "2", 200]
      securing:
        - ["3, 4", С четной стороны, "2 башмака до 80 осей, 3 – до 160, 4 – до 240", "3.9"]
      winter-measures:
        - [Включить станцию в оперативный план снегоборьбы, до 1 октября, Начальник опорной станции Толочин]
        - [Испытать обдувку стрелочных переводов, до 15 октября, Электромеханик СЦБ]
      clearing:
        - [Стрелочные переводы обеих горловин, 1, blowing, Дистанция пути, 400, 5]
        - [Платформы и пешеходный мост, 1, manual, Дистанция пути, 520, 5]
        - ["Пути I, II, 3 и 4", 2, plough, Дистанция пути, 4150, 5.3]
      snow-resources:
        - &plough [Снегоочиститель СДП-М, 1, Дистанция пути, По заявке через поездного диспетчера]
        - &gang [Бригада монтеров пути, 1, Дистанция пути, Через дорожного мастера, null, null, 5]
      records:
        - [ДУ-46, &inspections "Журнал осмотра путей, стрелочных переводов, устройств СЦБ, связи и контактной сети",
           Электромеханик СЦБ, paper]

  # Open by day, with one person who also works the switches.
  loop:
    complete: true
    general:
      {kind: loop, grade: "5", layout: transverse, hours: с 08:00 до 20:00, closed_from: "20:00",
       closed_until: "08:00", control_mode: local, switch_control: manual, simultaneous: false, overtaking: false,
       operations: О, base_station: "135405"}
    tables:
      <<: *no-local-work
      tracks:
        - [I, main, "1", "2", 720, false]
        - ["2", receiving, "1", "2", 680, false]
      hand-switches:
        - ["1", 1, previous, &officer Дежурный по разъезду, 330, true]
        - ["2", 1, next, *officer, 340, true]
      devices:
        - [Контрольные замки стрелок, ключевая зависимость, 2, Стрелки 1 и 2]
        - [Входные светофоры, линзовые мачтовые, 2, Границы разъезда]
        - [Выходные светофоры, линзовые, 2, В сторону станции Мосты]
        - [Жезловой аппарат, электрожезловая система, 1, Помещение дежурного по разъезду]
        - [Поездная радиосвязь, стационарная радиостанция, 1, Помещение дежурного по разъезду]
      platforms:
        - ["1", "2", low_side, 80, 3, "", none]
      traffic:
        - [freight, 2, 2, 4]
        - [pickup, 1, 1, 2]
        - [regional, 3, 3, 6]
      staff:
        - [*officer, 3, 1, "Ежедневно, 08:00–20:00", Начальник опорной станции Скидель, ""]
      information:
        - [Ожидаемые поезда и их скрещения, Поездной диспетчер, *officer, При открытии разъезда и при изменениях,
           Поездная диспетчерская связь]
      routes:
        - [freight, odd, "I, 2", *officer]
        - [freight, even, "I, 2", *officer]
        - [pickup, odd, "I, 2", *officer]
        - [pickup, even, "I, 2", *officer]
        - [regional, odd, "2", *officer]
        - [regional, even, "2", *officer]
      design-train: &light
        - [45, 1800, 0.6, 17, М62, 17.4, 120, 20000, 20, 35700, 2]
      passenger-trains:
        - [regional, 6251–6256, 1, "2", "1", 50]
      securing:
        - ["I, 2", С нечетной стороны, "2 башмака до 60 осей, 4 – до 180", "3.9"]
      winter-measures:
        - ["Завезти лопаты, метлы и песок", до 1 ноября, Начальник опорной станции Скидель]
        - [Очистить водоотводы у стрелок, до 20 октября, Дорожный мастер]
      clearing:
        - [Стрелки 1 и 2, 1, manual, Бригада монтеров пути, 70, 5]
        - [Пути I и 2, 2, plough, Дистанция пути, 1400, 5.3]
      snow-resources: [*plough, *gang]
      records:
        - [ДУ-2, Журнал движения поездов, *officer, paper]
        - [ДУ-46, *inspections, *officer, paper]

  # A double-track electric line, a diesel branch, and six sidings.
  junction:
    complete: true
    general:
      {kind: intermediate, grade: "3", layout: semi_longitudinal, hours: круглосуточно, control_mode: local,
       switch_control: electric, simultaneous: true, overtaking: true, operations: "Б 1,3", local_wagons_per_day: 47}
    tables:
      tracks:
        - [I, main, "1", "2", 1100, true]
        - [II, main, "3", "4", 1080, true]
        - ["3", receiving, "9", "10", 1050, true]
        - ["4", receiving, "11", "12", 1050, true]
        - ["5", receiving, "13", "14", 700, true]
        - ["6", receiving, "15", "16", 680, true]
        - ["7", holding, "17", "18", 420, false]
        - ["8", holding, "19", "20", 400, false]
        - ["9", loading, "21", упор, 220, false]
        - ["10", lead, "22", упор, 450, false]
        - ["11", safety, "23", упор, 50, false]
      hand-switches:
        - ["31, 32, 33, 34, 36, 38", 6, null, &shunter Составитель поездов, null, true]
      devices:
        - [Электрическая централизация стрелок и сигналов, блочная маршрутно-релейная, 1, Пост централизации]
        - [Стрелочные электроприводы, СП-6М, 23, Обе горловины]
        - [Маневровые светофоры, линзовые карликовые, 14, Обе горловины]
        - [Автоблокировка, числовая кодовая, 2, Перегоны главного хода]
        - [Полуавтоматическая блокировка, релейная, 1, Перегон к станции Белоозерск]
        - [Поездная и маневровая радиосвязь, стационарные радиостанции, 3, Пост централизации]
        - [Громкоговорящее оповещение, парковая связь, 1, Платформы и горловины]
      platforms:
        - ["1", "3", low_side, 400, 5, Выход к вокзалу, none]
        - ["2", "II, 4", low_island, 400, 6, Пешеходный тоннель, subway]
        - ["3", "5", low_side, 100, 4, Пешеходный тоннель, subway]
      freight-points:
        - [&ramp Рампа, "9", &parcels Тарно-штучные грузы, 4, 600, Автопогрузчик]
      sidings:
        - [&oil ОАО «Нефтебаза-Пример», Стрелкой № 31 к пути 7, 900, &petrol Бензин, 8, railway, № Д-11, 3, true, 15]
        - [&gas РУП «Газ-Пример», Стрелкой № 33 к пути 7, 1400, &propane Сжиженный газ, 4, railway, № Д-12, 3, true, 15]
        - [&sleepers ОАО «Шпалозавод-Пример», Стрелкой № 32 к пути 8, 2600, Шпалы, 12, railway, № Д-13, 4, true, 15]
        - [&cement ОАО «ДСК-Пример», Стрелкой № 34 к пути 8, 1100, Цемент, 5, railway, № Д-14, 4, true, 15]
        - [&scrap ООО «Вторчермет-Пример», Стрелкой № 36 к пути 8, 450, &iron Лом черных металлов, 3, railway,
           № Д-15, 3, true, 15]
        - [&quarry ОАО «Карьер-Пример», Стрелкой № 38 к пути 8, 4800, Песок, 20, railway, № Д-16, 4, false, 15]
      shunters:
        - [ЧМЭ3, 1, Локомотивное депо, Станция и пути необщего пользования, Круглосуточно]
      traffic:
        - [freight, 24, 24, 12]
        - [pickup, 1, 1, 2]
        - [passenger, 16, 16, 2]
        - [regional, 6, 6, 12]
        - [freight, 2, 2, 4, "133804"]
        - [pickup, 1, 1, 2, "133804"]
        - [regional, 3, 3, 6, "133804"]
      staff:
        - [&chief Начальник станции, 1, null, &weekdays "Пятидневная неделя, 08:00–17:00", "", ""]
        - [Заместитель начальника станции, 1, null, *weekdays, *chief, ""]
        - [&yardmaster Маневровый диспетчер, 4.5, 1, &shifts "Круглосуточно, смены по 12 ч", *chief, ""]
        - [&duty Дежурный по станции, 4.5, 1, *shifts, *chief, ""]
        - [*shunter, 5, 1, *shifts, *yardmaster, ""]
        - [&train-clerk Оператор СТЦ, 4.5, 1, *shifts, *duty, ""]
        - [&goods-clerk Старший приемосдатчик, 5, 1, *shifts, *chief, ""]
        - [&goods-cashier Товарный кассир, 2, 1, "Ежедневно, 08:00–20:00", *chief, ""]
        - [&cashier Билетный кассир, 2, 1, "Ежедневно, 07:00–19:00", *chief, ""]
      shunting-areas:
        - [Приемо-отправочный парк, "I, II, 3, 4, 5, 6", *duty]
        - [Грузовой район, "7, 8, 9, 10", *yardmaster]
      information:
        - [Задание на смену и подход поездов, Поездной диспетчер, *duty, К началу смены и при изменениях,
           Поездная диспетчерская связь]
        - [Подход вагонов с опасными грузами, Поездной диспетчер, *yardmaster, Не позднее чем за 2 ч до прибытия,
           Поездная диспетчерская связь]
        - [Прибытие груза и время подачи, *goods-clerk, Грузополучатель, В срок по договору, Телефон]
      systems:
        - [Автоматизированная система управления станцией, Пост централизации, *train-clerk,
           Натурные листы и сообщения о поездах]
        - [АС «Электронная перевозка», Товарная контора, *goods-cashier, Заявки и накладные]
        - [АСУ «Экспресс», Билетная касса, *cashier, Продажа и возврат проездных документов]
      routes:
        - [freight, odd, "I, 3", *duty]
        - [freight, even, "II, 4", *duty]
        - [pickup, odd, "5", *shunter]
        - [pickup, even, "6", *shunter]
        - [passenger, odd, "I, 3", *duty]
        - [passenger, even, "II, 4", *duty]
        - [regional, odd, "3, 5", *duty]
        - [regional, even, "4, 5", *duty]
      design-train: *electric
      section-trains:
        - {neighbour: "133804", wagons: 45, gross_t: 1600, series: М62, locomotive_m: 17.4, locomotive_t: 120,
           force_kgf: 20000, speed_kmh: 20, starting_force_kgf: 35700}
      pickup-trains:
        - ["3401", Барановичи – Брест, "10:10", "11:25", both]
        - ["3402", Брест – Барановичи, "15:20", "16:35", both]
        - ["3551", Бронная Гора – Белоозерск, null, "13:30", forming]
        - ["3552", Белоозерск – Бронная Гора, "17:40", null, breaking_up]
      serviced-trains:
        - [Грузовые поезда на Белоозерск и обратно, locomotive_change, 4, "3, 4"]
      fixed-trains: []
      passenger-trains:
        - [international, 1–30, 0, "I, II", "", 480]
        - [interregional, "601", 2, "3", "1", 380]
        - [interregional, "602", 2, "4", "2", 380]
        - [regional, 6301–6311 (нечетные), 1, "3", "1", 200]
        - [regional, 6302–6312 (четные), 1, "4", "2", 200]
        - [regional, 6851–6856, 35, "5", "3", 50, turning]
      special-tracks:
        - [dangerous, "7", Вагоны с бензином и сжиженным газом на других путях не оставляются, "3.7"]
        - [oversize, "I, II", "", "1.5"]
        - [faulty, "8", Место стоянки ограждается, "3.8"]
      securing:
        - ["3, 4", С четной стороны, "2 башмака до 80 осей, 3 – до 160, 4 – до 240", "3.9"]
        - ["5, 6", С четной стороны, "2 башмака до 80 осей, 3 – до 180", "3.9"]
        - ["7, 8, 9", С обеих сторон, По 2 башмака, "3.9"]
      clients:
        - [*oil, *petrol, *oil, 0, 6]
        - [*gas, *propane, *gas, 0, 2]
        - [*sleepers, Шпалы, *sleepers, 8, 7]
        - [*cement, Цемент, *cement, 0, 6]
        - [*scrap, *iron, *scrap, 2, 0]
        - [*quarry, Песок, *quarry, 15, 0]
        - [Разовые клиенты, *parcels, *ramp, 0.5, 0.5]
      dangerous-goods:
        - [*petrol, "3", "7", *oil, По местной инструкции, 15, &instruction Местная инструкция № 2 (вымышленная)]
        - [*propane, "2", "7", *gas, По местной инструкции, 15, *instruction]
      placements:
        - [*oil, &engine Маневровый ЧМЭ3, 8, null, Фронт слива]
        - [*gas, *engine, 4, null, Фронт слива]
        - [*sleepers, *engine, 12, null, Грузовой фронт]
        - [*cement, *engine, 5, null, Фронт выгрузки]
        - [*scrap, *engine, 3, null, Фронт погрузки]
        - [*quarry, *engine, 20, null, Фронт погрузки]
        - [*ramp, *engine, 4, null, Путь 9]
      half-trips:
        - [С пути 5 на вытяжной путь 10, 520, 12]
        - [С вытяжного пути 10 на путь 8, 380, 12]
        - {name: С пути 8 к рампе, length_m: 420, wagons: 4, point: *ramp}
        - [С пути 7 на путь ОАО «Нефтебаза-Пример», 1300, 8]
        - [С пути 7 на путь РУП «Газ-Пример», 1700, 4]
        - [С пути 8 на путь ОАО «Шпалозавод-Пример», 2900, 12]
        - [С пути 8 на путь ОАО «ДСК-Пример», 1400, 5]
        - [С пути 8 на путь ООО «Вторчермет-Пример», 750, 3]
        - [С пути 8 на путь ОАО «Карьер-Пример», 5100, 20]
      dwell:
        - [От прибытия до подачи, 190]
        - [Под грузовыми операциями, 260]
        - [От окончания грузовых операций до отправления, 420]
      handling:
        - [*oil, *petrol, Цистерна, Нижним сливом, 4, 24]
        - [*gas, *propane, Цистерна, Передавливанием, 6, 12]
        - [*sleepers, Шпалы, Полувагон, Козловым краном, 5, 16]
        - [*cement, Цемент, Вагон-хоппер, В приемный бункер, 5, 12]
        - [*scrap, *iron, Полувагон, Краном с электромагнитом, 4, 8]
        - [*quarry, Песок, Полувагон, Экскаватором, 3, 16]
        - [*ramp, *parcels, Крытый, Автопогрузчиком, 2, 8]
      winter-measures: typical
      clearing:
        - [Стрелочные переводы обеих горловин, 1, blowing, Дистанция пути, 800, 5]
        - ["Пути I, II, 3 и 4", 1, machine, Дистанция пути, 4280, 5.3]
        - [Платформы, 1, manual, Бригада монтеров пути, 900, 5]
        - [Пути 5–11, 2, machine, Дистанция пути, 2920, 5.3]
      snow-resources:
        - [Снегоуборочная машина СМ-2, 1, Дистанция пути, По заявке через поездного диспетчера, 340, 90]
        - *gang
      rooms:
        - [Зал ожидания, 60, Круглосуточно, *chief]
      ticket-offices:
        - [Касса в здании вокзала, office, "Ежедневно, 07:00–19:00", 12:00–13:00]
      records:
        - [ДУ-3, Журнал движения поездов, *duty, paper]
        - [ДУ-46, *inspections, *duty, paper]
        - [ГУ-45, Памятка приемосдатчика, *goods-clerk, electronic]
      reports:
        - [Сведения о погрузке и выгрузке, ежесуточно, на отчетный час, *goods-cashier,
           В отдел грузовой работы отделения]

  # Only what the neighbours' calculations need.
  sketch-light:
    general: &sketch
      {kind: intermediate, grade: "4", layout: transverse, hours: круглосуточно, control_mode: local,
       switch_control: electric, simultaneous: true}
    tables: &light-sketch
      tracks:
        - [I, main, "3", "4", 860, false]
        - ["2", receiving, "3", "6", 820, false]
        - ["3", receiving, "5", "4", 780, false]
      design-train: *light
  attached-light:
    general: {<<: *sketch, grade: "5", base_station: "134008"}
    tables:
      <<: *light-sketch
      design-train:
        - [45, 1600, 0.6, 17, М62, 17.4, 120, 20000, 20, 35700, 2]
  attached-double:
    general: {<<: *sketch, grade: "5", base_station: "134008"}
    tables:
      tracks:
        - [I, main, "5", "6", 1100, true]
        - [II, main, "7", "8", 1080, true]
        - ["3", receiving, "9", "10", 1050, true]
      design-train: *electric
