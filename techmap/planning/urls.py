from django.urls import path

from techmap.planning.views import dashboard, item, reminders, service

app_name = "planning"
urlpatterns = [
    path("plan/", dashboard.dashboard, name="dashboard"),
    path("plan/plan.<slug:kind>", dashboard.plan_file, name="file"),
    path("plan/spread/", service.spread, name="spread"),
    path("plan/orders/", service.order, name="order"),
    path("plan/periods/", service.periods, name="periods"),
    path("plan/reminders/", reminders.reminders, name="reminders"),
    path("stations/<slug:esr>/plan/", item.item, name="item"),
    path("stations/<slug:esr>/plan/orders/<int:pk>/cancel/", item.cancel_order, name="cancel-order"),
]
