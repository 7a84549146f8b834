"""biomil's networks in PyTorch, built from a case folder of the speed benchmark."""

import json
from pathlib import Path
from typing import Any, Optional

import numpy as np
import torch
from torch import Tensor, nn


class Case:
    """The layers' configurations and the arrays, by name."""

    def __init__(self, folder: Path) -> None:
        vertices = json.loads((folder / "graph.json").read_text())["vertices"]
        self.layers = {n: v["layerConf"]["layer"] for n, v in vertices.items() if "layerConf" in v}
        self.arrays = {
            name: torch.from_numpy(np.fromfile(folder / f"{name}.f32", "<f4")).reshape(shape)
            for name, shape in json.loads((folder / "shapes.json").read_text()).items()
        }

    def take(self, name: str, target: Tensor) -> None:
        """Moves the next values of a flat array into target."""
        values = self.arrays[name].flatten()
        target.data.copy_(values[: target.numel()].reshape(target.shape))
        self.arrays[name] = values[target.numel():]

    def linear(self, name: str) -> nn.Linear:
        """The dense layer with the weights NAME.w and NAME.b."""
        outputs, inputs = self.arrays[name + ".w"].shape
        layer = nn.Linear(inputs, outputs, bias=name + ".b" in self.arrays)
        self.take(name + ".w", layer.weight)
        if layer.bias is not None:
            self.take(name + ".b", layer.bias)
        return layer


class Unit(nn.Module):
    """Convolution, batch norm, skip, ReLU and pooling, for odd kernels with same padding."""

    def __init__(self, case: Case, inputs: int, unit: dict[str, Any]) -> None:
        super().__init__()
        self.unit = unit
        maps, width, normalised = unit["maps"], unit["width"], unit["batchNorm"]
        self.conv = nn.Conv1d(inputs, maps, width, unit["stride"], width // 2, bias=not normalised)
        self.norm = nn.BatchNorm1d(maps) if normalised else nn.Identity()
        case.take("trunk_W", self.conv.weight)
        case.take("trunk_b", self.norm.bias if normalised else self.conv.bias)
        if normalised:
            case.take("trunk_gamma", self.norm.weight)
            case.take("means", self.norm.running_mean)
            case.take("variances", self.norm.running_var)

    def forward(self, x: Tensor, skip: Optional[Tensor]) -> Tensor:
        x = self.norm(self.conv(x))
        if skip is not None:
            step = skip.shape[2] // x.shape[2]
            x = x.add_(skip if step == 1 else skip[:, :, ::step])
        x = x.relu_() if self.unit["relu"] else x
        pool = nn.functional.avg_pool1d if self.unit["average"] else nn.functional.max_pool1d
        return pool(x, self.unit["pool"]) if self.unit["pool"] > 1 else x


class Trunk(nn.Module):
    """From [crops, channels, time] to [crops, features]."""

    def __init__(self, case: Case) -> None:
        super().__init__()
        trunk = case.layers["trunk"]
        if "trunk_running" in case.arrays:
            case.arrays["means"], case.arrays["variances"] = case.arrays["trunk_running"].chunk(2)
        inputs = [trunk["channels"]] + [unit["maps"] for unit in trunk["units"]]
        self.units = nn.ModuleList(Unit(case, n, u) for n, u in zip(inputs, trunk["units"]))
        self.readout = trunk["readout"]

    def forward(self, x: Tensor) -> Tensor:
        inputs = []
        for layer in self.units:
            inputs.append(x)
            x = layer(x, inputs[-layer.unit["skip"]] if layer.unit["skip"] else None)
        if not self.readout["levels"]:
            return x.flatten(1)
        return x.mean(2) if self.readout["mean"] else x.amax(2)


class SignalNetwork(nn.Module):
    """LPANet's logits or BioeNet's positions for the case's batch, which is cropped only once."""

    def __init__(self, case: Case) -> None:
        super().__init__()
        self.trunk = Trunk(case)
        self.classifies = "aggregation" in case.layers
        crops, x = case.layers["trunk"]["crops"], case.arrays["input0"]
        self.register_buffer("labels", case.arrays["labels"])
        if not self.classifies:
            self.register_buffer("crops", x)
            return
        x = x.unfold(2, crops["width"], crops["stride"]).transpose(1, 2)
        self.slots = x.shape[:2]
        present = case.arrays.get("mask1", torch.ones(self.slots)).flatten().nonzero().flatten()
        measures = case.arrays.get("input1", torch.zeros(self.slots[0], 0, self.slots[1]))
        self.register_buffer("present", present)
        self.register_buffer("crops", x.flatten(0, 1)[present].contiguous())
        self.register_buffer("measures", measures.transpose(1, 2).flatten(0, 1)[present])
        dropout = case.layers["aggregation"]["classifier"]["dropout"]
        self.head = nn.Sequential(
            case.linear("aggregation_hidden0"),
            nn.ReLU(),
            nn.Dropout(dropout),
            case.linear("aggregation_map0"),
        )

    def forward(self) -> Tensor:
        features = self.trunk(self.crops)
        if not self.classifies:
            return features
        logits = self.head(torch.cat([features, self.measures], 1)).flatten()
        padded = torch.full((self.slots.numel(),), -1e4).scatter(0, self.present, logits)
        return padded.reshape(self.slots).amax(1, keepdim=True)
