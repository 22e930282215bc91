"""What programs and scripts may rely on, as lines of text. A release pins its own:

    python -m tests.compatibility.surface

A released version's file is never written again.
"""

import inspect
import os
import re
from enum import Enum
from importlib import import_module
from importlib.metadata import version
from pathlib import Path

import django
from django.apps import apps
from django.core.management import get_commands, load_command_class
from django.db.models import Model
from django.urls import URLResolver, get_resolver

RELEASES = Path(__file__).with_name("releases")
PACKAGES = ("stations", "techmap")


def is_ours(module_name):
    return module_name.partition(".")[0] in PACKAGES


def public_names():
    """``{module: its __all__}``"""
    root, found = Path(import_module("techmap").__file__).parents[1], {}
    for path in (path for package in PACKAGES for path in (root / package).rglob("*.py")):
        if re.search("^__all__ = ", path.read_text("utf-8"), re.MULTILINE):
            name = ".".join(path.relative_to(root).with_suffix("").parts).removesuffix(".__init__")
            found[name] = import_module(name).__all__
    return found


def surface(names):
    """``{"name techmap.calc:calculate": "(name, inputs)", "route healthz": "", …}``"""
    return dict(sorted([*_names(names), *_models(), *_tasks(), *_commands(), *_routes(get_resolver())]))


def write(entries, path):
    path.write_text("".join(f"{key}{signature}\n" for key, signature in entries.items()), "utf-8")


def read(path):
    lines = (line.partition("(") for line in path.read_text("utf-8").splitlines())
    return {key: bracket + rest for key, bracket, rest in lines}


def breaks(old, new):
    """Why a call that suits the signature ``old`` may fail or mean something else with ``new``, or ``""``."""
    if not old or old == new:
        return ""
    if not new:
        return "it takes no arguments any more"
    was, now = (inspect.signature(eval(f"lambda {text[1:-1]}: None")).parameters for text in (old, new))
    for position, before in enumerate(was.values()):
        after = now.get(before.name)
        if after is None:
            return f"{before.name} is gone"
        if before.kind not in (after.kind, before.KEYWORD_ONLY):
            return f"{before.name} is passed in another way"
        if before.kind < before.KEYWORD_ONLY and list(now).index(before.name) != position:
            return f"{before.name} has moved"
        if before.default is not before.empty and before.default != after.default:
            return f"{before.name} has another default"
    for added in (each for name, each in now.items() if name not in was):
        if added.default is added.empty and added.kind not in (added.VAR_POSITIONAL, added.VAR_KEYWORD):
            return f"{added.name} is new and required"
    return ""


class _Unwritten:
    """Stands for a default that is not a plain literal."""

    def __repr__(self):
        return "..."


def _signature(value):
    if inspect.isclass(value):
        takes_arguments = inspect.isfunction(value.__init__) and not issubclass(value, Model | Enum)
    else:
        takes_arguments = inspect.isfunction(value) or inspect.ismethod(value)
    if not takes_arguments:
        return ""

    def bare(parameter):
        default = parameter.default
        plain = default in (parameter.empty, None, ()) or type(default) in (bool, int, float, str)
        return parameter.replace(annotation=parameter.empty, default=default if plain else _Unwritten())

    return str(inspect.Signature(map(bare, inspect.signature(value).parameters.values())))


def _members(cls):
    """Those that our own classes define. A model's fields are left to its migrations."""
    ours = [each for each in cls.__mro__ if is_ours(each.__module__)]
    names = {name for each in ours for name in vars(each)} | set(getattr(cls, "__members__", ()))
    for name in names - set(getattr(cls, "__dataclass_fields__", ())):
        value = inspect.getattr_static(cls, name, None)
        if not name.startswith("_") and not (issubclass(cls, Model) and _is_made_by_django(name, value)):
            yield name, getattr(cls, name, None)


def _is_made_by_django(name, value):
    made = type(value).__module__.startswith(("django.db.models.", "functools")) and not inspect.isclass(
        value
    )
    return made or name in ("DoesNotExist", "MultipleObjectsReturned", "Meta")


def _described(key, value):
    yield key, _signature(value)
    if inspect.isclass(value):
        for name, member in _members(value):
            yield from _described(f"{key}.{name}", member)


def _names(names):
    for module, listed in names.items():
        for name in listed:
            yield from _described(f"name {module}:{name}", getattr(import_module(module), name))


def _models():
    return ((f"model {m.__module__}:{m.__name__}", "") for m in apps.get_models() if is_ours(m.__module__))


def _tasks():
    from techmap.celery import app

    app.loader.import_default_modules()
    return ((f"task {name}", _signature(task.run)) for name, task in app.tasks.items() if is_ours(name))


def _commands():
    from django.core.management import BaseCommand

    common = BaseCommand().create_parser("", "")._option_string_actions
    for name, app in get_commands().items():
        if is_ours(app):
            yield f"command {name}", ""
            flags = load_command_class(app, name).create_parser("", name)._option_string_actions
            yield from ((f"command {name} {flag}", "") for flag in flags if flag not in common)


def _routes(resolver, prefix="/"):
    for each in resolver.url_patterns:
        route = prefix + re.sub(r"\(\?P<.*?\)|<.*?>", "*", str(each.pattern)).strip("^$")
        yield from _routes(each, route) if isinstance(each, URLResolver) else [(f"route {route}", "")]


if __name__ == "__main__":
    if (own := RELEASES / f"{version('techmap')}.txt").exists():
        raise SystemExit(f"{own} exists already.")
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    django.setup()
    write(surface(public_names()), own)
