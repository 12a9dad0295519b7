"""How a file was really read, so that a later release's guesses cannot change a saved study."""

from contextlib import suppress
from dataclasses import fields

import numpy as np

from cmsc_core._errors import InputError
from cmsc_core._reading import Dataset, ReadOptions, Source, read_source


def settled_choices(dataset: Dataset) -> ReadOptions:
    """Every option that applied, whether it was chosen or detected."""
    found = {each.name: dataset.findings.settings.get(each.name) for each in fields(ReadOptions)}
    return ReadOptions.from_json(
        {
            name: value.item() if isinstance(value, np.generic) else value
            for name, value in found.items()
        }
    )


def read_as_before(
    source: Source, chosen: ReadOptions, settled: ReadOptions, rule: str
) -> tuple[ReadOptions, Dataset]:
    """Read with the ``chosen`` options, and overrule detection where it now settles otherwise.

    What detection still gets right stays detected, and so keeps its notes and its doubts.
    """
    options, wanted = chosen, settled.to_json()
    if wanted:
        for _ in range(2):  # Overruling one guess can change the next.
            with suppress(InputError):
                dataset = read_source(source, options)
                found = settled_choices(dataset.for_rule(rule)).to_json()
                changed = {
                    name: value for name, value in wanted.items() if found.get(name) != value
                }
                if not changed:
                    return options, dataset
                options = ReadOptions.from_json(options.to_json() | changed)
        options = ReadOptions.from_json(chosen.to_json() | wanted)
    return options, read_source(source, options)
