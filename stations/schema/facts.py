"""Every fact table of a station, in the order of the map's parts."""

from stations.schema import equipment, goods, network, people, services, trains

GROUPS = {
    "Станция и ее устройства": (
        network.GENERAL,
        network.BLOCK_SECTIONS,
        network.APPROACHES,
        equipment.TRACKS,
        equipment.HAND_SWITCHES,
        equipment.DEVICES,
        equipment.PLATFORMS,
        equipment.FREIGHT_POINTS,
        equipment.SIDINGS,
        equipment.SHUNTERS,
        trains.TRAFFIC,
    ),
    "Штат и информация": (
        people.STAFF,
        people.PERFORMERS,
        people.SHUNTING_AREAS,
        people.INFORMATION,
        people.SYSTEMS,
        people.SIGNATORIES,
    ),
    "Поезда": (
        trains.ROUTES,
        trains.DESIGN_TRAIN,
        trains.SECTION_TRAINS,
        trains.PICKUP_TRAINS,
        trains.SERVICED_TRAINS,
        trains.FIXED_TRAINS,
        trains.PASSENGER_TRAINS,
    ),
    "Из ТРА": (equipment.SPECIAL_TRACKS, equipment.SECURING),
    "Местная и грузовая работа": (
        goods.CLIENTS,
        goods.DANGEROUS_GOODS,
        goods.PLACEMENTS,
        goods.HALF_TRIPS,
        goods.DWELL,
        goods.HANDLING,
    ),
    "Зима": (services.WINTER_MEASURES, services.CLEARING, services.SNOW_RESOURCES),
    "Пассажиры, учет и отчетность": (services.ROOMS, services.TICKET_OFFICES, people.RECORDS, people.REPORTS),
}
TABLES = {table.key: table for tables in GROUPS.values() for table in tables}
