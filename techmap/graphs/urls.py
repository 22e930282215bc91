app_name = "graphs"
urlpatterns: list = []
