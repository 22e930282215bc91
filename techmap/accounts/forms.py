from typing import Any

from django import forms
from django.contrib.auth.forms import PasswordChangeForm, SetPasswordForm

from stations.forms import StationField, TidyField
from stations.models import Grant
from techmap.accounts.models import User


class NewPasswordForm(SetPasswordForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["new_password2"].help_text = "Введите тот же пароль еще раз."  # Django writes «ё»


class ChangePasswordForm(NewPasswordForm, PasswordChangeForm):
    pass


class UserForm(forms.ModelForm):
    class Meta:
        model = User
        fields = ["username", "full_name", "post", "email", "is_active"]
        field_classes = {"full_name": TidyField, "post": TidyField}
        labels = {"is_active": "Может входить в систему"}
        help_texts = {
            "username": "Буквы, цифры и знаки @ . + - _",
            "email": "Для напоминаний о сроках и восстановления пароля.",
            "is_active": "Снимите отметку, когда работник уходит: его записи в журнале сохранятся.",
        }


class GrantForm(forms.ModelForm):
    station = StationField(
        label="Станция", required=False, help_text="Код ЕСР или название; для работника станции."
    )

    class Meta:
        model = Grant
        fields = ["role", "station", "division", "line"]
        help_texts = {"division": "Для согласующего и утверждающего.", "line": "Для поездного диспетчера."}
