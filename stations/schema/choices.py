"""What the register's choice columns offer: each stored value with its label."""

STATION_KINDS = {
    "intermediate": "промежуточная станция",
    "district": "участковая станция",
    "freight": "грузовая станция",
    "passenger": "пассажирская станция",
    "marshalling": "сортировочная станция",
    "loop": "разъезд",
    "overtaking": "обгонный пункт",
    "post": "путевой пост",
}
GRADES = {"top": "внеклассная", "1": "1", "2": "2", "3": "3", "4": "4", "5": "5"}
LAYOUTS = {"transverse": "поперечная", "longitudinal": "продольная", "semi_longitudinal": "полупродольная"}
CONTROL_MODES = {"local": "станционное управление", "dispatcher": "диспетчерское управление"}
SWITCH_CONTROLS = {
    "electric": "электрическая централизация",
    "microprocessor": "микропроцессорная централизация",
    "manual": "ручное управление",
    "none": "стрелок нет",
}
DIRECTIONS = {"odd": "нечетное", "even": "четное"}
BLOCK_SYSTEMS = {
    "auto": "автоблокировка",
    "semi": "полуавтоматическая блокировка",
    "token": "электрожезловая система",
    "telephone": "телефонные средства связи",
}
TRACTIONS = {"diesel": "тепловозная", "electric": "электрическая"}
TRACK_PURPOSES = {
    "main": "главный",
    "receiving": "приемо-отправочный",
    "loading": "погрузочно-выгрузочный",
    "holding": "выставочный",
    "lead": "вытяжной",
    "connecting": "соединительный",
    "safety": "предохранительный тупик",
    "other": "прочий",
}
PLATFORM_KINDS = {
    "low_side": "низкая боковая",
    "low_island": "низкая островная",
    "high_side": "высокая боковая",
    "high_island": "высокая островная",
}
LOCOMOTIVE_OWNERS = {"railway": "перевозчика", "owner": "владельца"}
TRAIN_CATEGORIES = {
    "freight": "грузовые",
    "express": "ускоренные грузовые",
    "pickup": "сборные и вывозные",
    "passenger": "пассажирские",
    "regional": "региональные и городские",
}
PICKUP_WORK = {
    "detach": "отцепка",
    "attach": "прицепка",
    "both": "отцепка и прицепка",
    "forming": "формирование",
    "breaking_up": "расформирование",
}
PASSENGER_WORK = {"turning": "оборот состава", "locomotive_change": "смена локомотива"}
FREIGHT_WORK = {
    "locomotive_change": "смена локомотива",
    "forming": "формирование",
    "breaking_up": "расформирование",
}
PASSENGER_LINES = {
    "international": "международные",
    "interregional": "межрегиональные",
    "regional": "региональные",
    "city": "городские",
}
CLEARING_METHODS = {
    "machine": "снегоуборочной машиной",
    "plough": "снегоочистителем",
    "blowing": "обдувкой",
    "manual": "вручную",
}
TICKET_OFFICE_KINDS = {"office": "билетная касса", "terminal": "терминал самообслуживания"}
RECORD_MEDIA = {"paper": "бумажный", "electronic": "электронный", "both": "бумажный и электронный"}

WAYS_ACROSS = {
    "level": "в одном уровне с путями",
    "bridge": "пешеходный мост",
    "subway": "пешеходный тоннель",
    "none": "перехода через пути нет",
}
DEVICE_KINDS = {
    "interlocking": "централизация стрелок и сигналов",
    "key_locks": "контрольные замки стрелок",
    "shunting_signals": "маневровые светофоры",
    "radio": "радиосвязь",
    "loudspeakers": "громкоговорящая связь",
    "announcer": "автоматическое оповещение пассажиров",
    "hot_box": "контроль подвижного состава на ходу",
    "level_crossing": "переезд",
    "other": "прочее",
}
HAZARD_CLASSES = {
    "1": "1 – взрывчатые материалы",
    "2": "2 – газы",
    "3": "3 – легковоспламеняющиеся жидкости",
    "4": "4 – легковоспламеняющиеся и самовозгорающиеся твердые вещества",
    "5": "5 – окислители и органические пероксиды",
    "6": "6 – ядовитые и инфекционные вещества",
    "7": "7 – радиоактивные материалы",
    "8": "8 – едкие и коррозионные вещества",
    "9": "9 – прочие опасные вещества и изделия",
}
SPECIAL_TRAINS = {
    "dangerous": "поезда и вагоны с опасными грузами",
    "explosives": "поезда и вагоны со взрывчатыми материалами",
    "oversize": "поезда с негабаритными грузами",
    "long": "длинносоставные и тяжеловесные поезда",
    "faulty": "неисправные вагоны",
}
FREIGHT_OPERATIONS = {"loading": "погрузка", "unloading": "выгрузка", "both": "погрузка и выгрузка"}
MOVES = {"group": "перестановка группы вагонов поезда", "placing": "подача и уборка", "other": "прочее"}
#: What a post of the staff is, whatever the station calls it.
POST_ROLES = {
    "chief": "начальник станции",
    "deputy": "заместитель начальника станции",
    "shunting_dispatcher": "маневровый диспетчер",
    "duty_officer": "дежурный по станции",
    "operator": "оператор при дежурном по станции",
    "pointsman": "дежурный стрелочного поста",
    "signalman": "сигналист",
    "shunter": "составитель поездов",
    "train_clerk": "оператор станционного технологического центра",
    "goods_clerk": "приемосдатчик",
    "goods_cashier": "кассир товарный",
    "ticket_cashier": "кассир билетный",
    "worker": "станционный рабочий",
    "other": "иная",
}
#: The roles that wording and charts name. ``techmap.composer.roles`` finds who holds each.
WORK_ROLES = {
    "chief": "начальник",
    "traffic": "руководитель движения",
    "reserve_control": "резервный дежурный",
    "shunting_director": "распорядитель маневров",
    "shunting_leader": "руководитель маневров",
    "securing": "ответственный за закрепление",
    "switches": "стрелочник",
    "train_documents": "оформитель поездных документов",
    "goods": "приемосдатчик",
    "goods_documents": "товарный кассир",
    "announcing": "диктор",
}
