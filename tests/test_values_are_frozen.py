"""Values pass between commands, stored results and `preserve` without being copied, so they must not change."""

import dataclasses
import inspect
import pkgutil
from importlib import import_module

import pytest

# These are filled in step by step, or belong to one dataset that copies them.
CHANGEABLE = {
    "core": set(),
    "data": {"Variable", "Column", "Header", "Step", "ExpressionPlan"},
    "commands": {"EgenRequest"},
}


def dataclasses_in(package):
    for found in pkgutil.walk_packages(import_module(package).__path__, f"{package}."):
        for _, each in inspect.getmembers(import_module(found.name), dataclasses.is_dataclass):
            if inspect.isclass(each) and each.__module__ == found.name:
                yield each


def can_be_changed(kind):
    try:
        setattr(object.__new__(kind), dataclasses.fields(kind)[0].name, None)
    except dataclasses.FrozenInstanceError:
        return False
    return True


@pytest.mark.parametrize("folder", CHANGEABLE)
def test_only_what_is_built_in_steps_can_be_changed(folder):
    assert {
        each.__name__ for each in dataclasses_in(f"rocstata.{folder}") if can_be_changed(each)
    } == CHANGEABLE[folder]
