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
}
DIRECTIONS = {"odd": "нечетное", "even": "четное"}
BLOCK_SYSTEMS = {"auto": "автоблокировка", "semi": "полуавтоматическая блокировка"}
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
PICKUP_WORK = {"detach": "отцепка", "attach": "прицепка", "both": "отцепка и прицепка"}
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
