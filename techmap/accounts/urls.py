from django.contrib.auth import views as auth
from django.urls import path

from techmap.accounts import recovery, views

app_name = "accounts"
urlpatterns = [
    path("sign-in/", auth.LoginView.as_view(template_name="accounts/sign_in.html"), name="sign-in"),
    path("sign-out/", auth.LogoutView.as_view(), name="sign-out"),
    path("password/", views.ChangePassword.as_view(), name="password"),
    path("password/forgotten/", recovery.forgotten_password, name="forgotten-password"),
    path("password/reset/<uidb64>/<token>/", recovery.ResetPassword.as_view(), name="reset-password"),
    path("users/", views.users, name="users"),
    path("users/new/", views.new_user, name="new-user"),
    path("users/<int:pk>/", views.user, name="user"),
    path("users/<int:pk>/password/", views.issue_password, name="issue-password"),
    path("roles/<int:pk>/revoke/", views.revoke_role, name="revoke-role"),
]
