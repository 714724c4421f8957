"""What a stored run has learned, and how its training went. docs/experiments.md is the guide."""

import json
import warnings
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

import pandas as pd
import torch

from .calls import answer_in, call
from .inputs import Inputs
from .library import loaded_torch
from .results import Json, Result

LAYER_PARTS = ("weight", "bias")


@dataclass(frozen=True, eq=False)
class Logits:
    """A tensor with a table for each of its axes, whose rows say what the indices stand for."""

    tensor: torch.Tensor = field(repr=False)
    labels: dict[str, pd.DataFrame] = field(repr=False)
    axes: tuple[str, ...]
    shape: tuple[int, ...]

    @staticmethod
    def read(tensor: torch.Tensor, axes: list[Json]) -> "Logits":
        labels = {axis["name"]: labels_of(axis) for axis in axes}
        return Logits(tensor, labels, tuple(labels), tuple(tensor.shape))

    def table(self) -> pd.DataFrame:
        """A row for each `logit`, with its labels."""
        table, *others = self.labels.values()
        for labels in others:
            table = table.merge(labels, how="cross")
        return table.assign(logit=self.tensor.detach().flatten().numpy())


@dataclass(frozen=True, eq=False)
class View:
    """What the repair agent is shown in one state.

    The actor turns `inputs` into `logits` less `prior`, each with a row for an asset that it looks
    at. `offers` has the `asset`, `row` and `output` of each repair that it may choose. The critic's
    input is `summary`.
    """

    inputs: torch.Tensor
    prior: torch.Tensor
    logits: torch.Tensor
    summary: torch.Tensor
    offers: pd.DataFrame


class Run:
    """A run as its last good checkpoint has it. `rondo.load` makes one."""

    def __init__(self, path: str) -> None:
        self.path = Path(path)
        self._stored = loaded_torch().classes.rondo.Run()
        answer = answer_in(self._stored.load(path))
        for warning in answer["warnings"]:
            warnings.warn(warning, stacklevel=3)
        self._lines: list[Json] = answer["metrics"]
        self._axes = {array["name"]: array["axes"] for array in answer["arrays"]}
        self.tensors: dict[str, torch.Tensor] = {
            name: values.view([axis["size"] for axis in axes]).float()
            for (name, axes), values in zip(
                self._axes.items(), self._stored.take_values(), strict=True
            )
        }

    def __repr__(self) -> str:
        return f"Run({str(self.path)!r}, {len(self.tensors)} tensors, {len(self._lines)} metrics)"

    @cached_property
    def result(self) -> Result:
        """The best so far, even if the run is under way or was killed."""
        return Result.read(call({"command": "result", "run": str(self.path)}))

    @cached_property
    def logits(self) -> dict[str, Logits]:
        """The tensors that are no part of a network."""
        return {
            name: Logits.read(tensor, self._axes[name])
            for name, tensor in self.tensors.items()
            if not name.endswith(LAYER_PARTS)
        }

    @cached_property
    def networks(self) -> dict[str, torch.nn.Sequential]:
        layers: dict[str, dict[str, torch.Tensor]] = {}
        for name, tensor in self.tensors.items():
            if name.endswith(LAYER_PARTS):
                network, number, part = name.rsplit(".", 2)
                layers.setdefault(network, {})[f"{number}.{part}"] = tensor
        return {name: perceptron(weights) for name, weights in layers.items()}

    @cached_property
    def metrics(self) -> pd.DataFrame:
        """A row for each line of the log, by its unit of work, but without its lists."""
        rows = [
            {key: value for key, value in line.items() if not isinstance(value, list)}
            for line in self._lines
        ]
        return table_of(rows, ["unit"])

    @cached_property
    def strategy_metrics(self) -> pd.DataFrame:
        """The log's lists, with a row for each unit of work and each strategy of its batch."""
        rows = []
        for line in self._lines:
            lists = {key: value for key, value in line.items() if isinstance(value, list)}
            shared = {key: value for key, value in line.items() if key not in lists}
            for strategy, values in enumerate(zip(*lists.values(), strict=True)):
                rows.append(shared | {"strategy": strategy} | dict(zip(lists, values, strict=True)))
        return table_of(rows, ["unit", "strategy"])

    def shapes(self) -> pd.DataFrame:
        """The `shape` of each tensor, and the names of its `axes`."""
        rows = [
            (tuple(self.tensors[name].shape), tuple(axis["name"] for axis in axes))
            for name, axes in self._axes.items()
        ]
        return pd.DataFrame(rows, pd.Index(list(self._axes), name="tensor"), ["shape", "axes"])

    def view(self, state: Mapping[str, object]) -> View:
        """For a state as `act` takes it, and by the best agent."""
        seen = answer_in(self._stored.view(json.dumps(Inputs().plain("state", state))))

        def rows(key: str, width: int) -> torch.Tensor:
            return torch.tensor(seen[key], dtype=torch.float32).view(-1, width)

        outputs = seen["outputs"]
        prior = rows("prior", outputs)
        offers = [(asset, *divmod(output, outputs)) for asset, output in seen["offers"]]
        return View(
            inputs=rows("inputs", seen["width"]),
            prior=prior,
            logits=prior + rows("actor", outputs),
            summary=rows("summary", 1).flatten(),
            offers=pd.DataFrame(offers, columns=["asset", "row", "output"]),
        )


def labels_of(axis: Json) -> pd.DataFrame:
    """Lists become tuples, by which pandas can group. An axis without labels counts from 0."""
    columns = {
        name: [tuple(label) if isinstance(label, list) else label for label in labels]
        for name, labels in axis["labels"].items()
    }
    return pd.DataFrame(columns or {axis["name"]: list(range(axis["size"]))})


def table_of(rows: list[Json], index: list[str]) -> pd.DataFrame:
    return pd.DataFrame(rows, columns=None if rows else index).set_index(index)


def perceptron(weights: dict[str, torch.Tensor]) -> torch.nn.Sequential:
    """Its layers are made on the meta device, which draws nothing from torch's generator."""
    layers: list[torch.nn.Module] = []
    for name, matrix in weights.items():
        if name.endswith("weight"):
            outputs, inputs = matrix.shape
            layers += [torch.nn.Linear(inputs, outputs, device="meta"), torch.nn.ReLU()]
    network = torch.nn.Sequential(*layers[:-1])
    network.load_state_dict({name: each.clone() for name, each in weights.items()}, assign=True)
    return network
