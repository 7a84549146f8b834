"""biomil's networks in PyTorch, built from a case folder of the speed benchmark."""

import json
import time
from pathlib import Path
from typing import Any, Callable, Optional

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

Inputs = tuple[Tensor, ...]


class Case:
    """The layers' configurations and the arrays, by name."""

    def __init__(self, folder: Path) -> None:
        self.graph = json.loads((folder / "graph.json").read_text())
        vertices = self.graph["vertices"]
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
        layer = nn.Linear(inputs, outputs)
        self.take(name + ".w", layer.weight)
        self.take(name + ".b", layer.bias)
        return layer

    def hidden(self, prefix: str, count: int, dropout: float = 0) -> list[nn.Module]:
        """The ReLU layers PREFIXhidden0 and so on."""
        layers: list[nn.Module] = []
        for i in range(count):
            layers += [self.linear(f"{prefix}hidden{i}"), nn.ReLU(inplace=True)]
            layers += [nn.Dropout(dropout)] if dropout else []
        return layers


class Unit(nn.Module):
    """Convolution, batch norm, skip, ReLU and pooling of [crops, channels, 1, time]."""

    def __init__(self, case: Case, trunk: str, inputs: int, unit: dict[str, Any]) -> None:
        super().__init__()
        self.unit = unit
        maps, width, normalised = unit["maps"], unit["width"], unit["batchNorm"]
        self.conv = nn.Conv2d(
            inputs, maps, (1, width), (1, unit["stride"]), (0, (width - 1) // 2),
            bias=not normalised,
        )
        self.norm = nn.BatchNorm2d(maps) if normalised else nn.Identity()
        case.take(trunk + "_W", self.conv.weight)
        case.take(trunk + "_b", self.norm.bias if normalised else self.conv.bias)
        if normalised:
            case.take(trunk + "_gamma", self.norm.weight)
            case.take("means", self.norm.running_mean)
            case.take("variances", self.norm.running_var)

    def forward(self, x: Tensor, skip: Optional[Tensor]) -> Tensor:
        unit = self.unit
        if unit["width"] % 2 == 0 and (x.shape[3] - 1) % unit["stride"] == 0:
            x = functional.pad(x, (0, 1))
        x = self.norm(self.conv(x))
        if skip is not None:
            x = x.add_(skip[..., :: skip.shape[3] // x.shape[3]])
        pools = unit["pool"] > 1
        if pools and not unit["average"]:
            x = functional.max_pool2d(x, (1, unit["pool"]))
        x = x.relu_() if unit["relu"] else x
        return functional.avg_pool2d(x, (1, unit["pool"])) if pools and unit["average"] else x


class Trunk(nn.Module):
    """From [crops, channels, time] to [crops, features]."""

    def __init__(self, case: Case, name: str) -> None:
        super().__init__()
        trunk = case.layers[name]
        if name + "_running" in case.arrays:
            case.arrays["means"], case.arrays["variances"] = case.arrays[name + "_running"].chunk(2)
        inputs = [trunk["channels"]] + [unit["maps"] for unit in trunk["units"]]
        self.units = nn.ModuleList(Unit(case, name, n, u) for n, u in zip(inputs, trunk["units"]))
        self.readout = trunk["readout"]
        self.layout = torch.contiguous_format

    def forward(self, x: Tensor) -> Tensor:
        x = x.unsqueeze(2).to(memory_format=self.layout)
        inputs = []
        for layer in self.units:
            inputs.append(x)
            x = layer(x, inputs[-layer.unit["skip"]] if layer.unit["skip"] else None)
        if not self.readout["levels"]:
            return x.flatten(1)
        return x.mean((2, 3)) if self.readout["mean"] else x.amax((2, 3))


class Network(nn.Module):
    """Its forward pass gives what biomil's graph does."""

    def inputs(self, case: Case) -> Inputs:
        """The case's batch, without padding where that is of no use."""
        return (case.arrays["input0"],)

    def loss(self, labels: Tensor, *inputs: Tensor) -> Tensor:
        """The mean over the bags."""
        raise NotImplementedError

    def use_layout(self, channels_last: bool) -> None:
        """Chooses how convolutions store their values."""
        layout = torch.channels_last if channels_last else torch.contiguous_format
        for trunk in self.modules():
            if isinstance(trunk, Trunk):
                trunk.to(memory_format=layout).layout = layout


def padded(rows: Tensor, mask: Tensor, filler: float) -> Tensor:
    """From [instances, n] to [bags, longest, n]."""
    return rows.new_full((*mask.shape, rows.shape[1]), filler).masked_scatter(mask[..., None], rows)


class BeatNetwork(Network):
    """The default lpanet on ECG. It takes the beats of all bags end to end, and then their mask."""

    def __init__(self, case: Case) -> None:
        super().__init__()
        graph, head = case.graph, case.layers["aggregation"]
        parts = graph["vertexInputs"]["merged"]
        self.sources = [
            graph["networkInputs"].index(graph["vertexInputs"].get(p, [p])[0]) for p in parts
        ]
        self.parts = nn.ModuleList(
            Trunk(case, p) if p in case.layers else nn.Identity() for p in parts
        )
        self.spans = [(branch["from"], branch["to"]) for branch in head["branches"]]
        self.branches = nn.ModuleList(
            nn.Sequential(
                *case.hidden(f"aggregation_branch{b}.", len(branch["hidden"])),
                nn.Dropout(head["hiddenDropout"]),
                case.linear(f"aggregation_branch{b}.scores"),
            )
            for b, branch in enumerate(head["branches"])
        )
        self.exclusive = bool(head["link"]["prioritised"])
        self.mix = case.arrays["aggregation_mix"].flatten()

    def inputs(self, case: Case) -> Inputs:
        arrays = [case.arrays[f"input{i}"] for i in range(len(self.parts))]
        bags, beats = len(arrays[0]), min(x.shape[2] for x in arrays)
        mask = case.arrays.get(f"mask{len(arrays) - 1}", torch.ones(bags, beats)) > 0
        return (*(x.unflatten(2, (beats, -1)).transpose(1, 2)[mask] for x in arrays), mask)

    def logits(self, inputs: Inputs) -> tuple[Tensor, Tensor]:
        """Of max(e) + mean(s) and of log(mean(exp(e))), each [bags, branches, classes]."""
        mask = inputs[-1]
        parts = [part(inputs[i]).flatten(1) for part, i in zip(self.parts, self.sources)]
        scores = torch.stack(
            [branch(columns(parts, *span)) for branch, span in zip(self.branches, self.spans)], 1
        )
        event, state = (half.flatten(1) for half in scores.chunk(2, 2))
        event, count = padded(event, mask, -1e30), mask.sum(1, keepdim=True)
        bag = event.amax(1) + padded(state, mask, 0).sum(1) / count
        both = torch.stack([bag, event.logsumexp(1) - count.log()])
        both = both.unflatten(2, (len(self.branches), -1))
        return (functional.pad(both, (1, 0)) if self.exclusive else both).unbind()

    def forward(self, *inputs: Tensor) -> Tensor:
        mixed = (self.logits(inputs)[0] * self.mix[:, None]).sum(1)
        return mixed.softmax(1) if self.exclusive else mixed.sigmoid()

    def loss(self, labels: Tensor, *inputs: Tensor) -> Tensor:
        logits = torch.cat(self.logits(inputs), 1)
        truth = labels[:, None].expand_as(logits)
        if self.exclusive:
            total = -(logits.log_softmax(2) * truth).sum()
        else:
            total = functional.binary_cross_entropy_with_logits(logits, truth, reduction="sum")
        return total / (len(labels) * len(self.branches))


def columns(parts: list[Tensor], start: int, end: int) -> Tensor:
    """Some columns of the parts side by side, without joining the rest."""
    taken = []
    for part in parts:
        if start < part.shape[1] and end > 0:
            whole = start <= 0 and end >= part.shape[1]
            taken.append(part if whole else part[:, max(0, start):end])
        start, end = start - part.shape[1], end - part.shape[1]
    return torch.cat(taken, 1)


class CropNetwork(Network):
    """lpanet:paper. Under the maximum only each bag's winning crop needs a backward pass."""

    CHUNK = 128

    def __init__(self, case: Case) -> None:
        super().__init__()
        self.trunk = Trunk(case, "trunk")
        self.crops = case.layers["trunk"]["crops"]
        self.head = nn.Sequential(*case.hidden("aggregation_", 1), case.linear("aggregation_map0"))

    def scores(self, x: Tensor) -> tuple[Tensor, Tensor]:
        """The crops as a view, and their logits without gradients, from chunks that fit a cache."""
        crops = x.unfold(2, self.crops["width"], self.crops["stride"]).transpose(1, 2)
        with torch.no_grad():
            chunks = crops.split(max(1, self.CHUNK // crops.shape[1]))
            features = torch.cat([self.features(chunk.flatten(0, 1)) for chunk in chunks])
            return crops, self.head(features).view(len(x), -1)

    def features(self, crops: Tensor) -> Tensor:
        """The trunk in oneDNN's own layout, whose pooling is the fastest without gradients."""
        x = crops.unsqueeze(2).contiguous().to_mkldnn()
        for unit in self.trunk.units:
            x = unit(x, None)
        return x.to_dense().flatten(1)

    def forward(self, x: Tensor) -> Tensor:
        return self.scores(x)[1].amax(1, keepdim=True).sigmoid()

    def loss(self, labels: Tensor, *inputs: Tensor) -> Tensor:
        crops, scores = self.scores(inputs[0])
        best, winners = scores.max(1)
        if self.training:
            best = self.head(self.trunk(crops[torch.arange(len(crops)), winners]))
        return functional.binary_cross_entropy_with_logits(best.view_as(labels), labels)


class GradeNetwork(Network):
    """BioeNet. Its MMD is against points that are spread evenly over each grade."""

    POINTS = (torch.arange(16) + 0.5) / 16 - 0.5

    def __init__(self, case: Case) -> None:
        super().__init__()
        self.trunk = Trunk(case, "trunk")
        self.objective = case.layers["position"]["lossFn"]
        self.rates = -0.5 / torch.tensor(self.objective["terms"][1]["widths"]) ** 2
        self.constant = self.kernel(self.POINTS[:, None] - self.POINTS).mean()

    def forward(self, x: Tensor) -> Tensor:
        return self.trunk(x)

    def kernel(self, differences: Tensor) -> Tensor:
        return (differences.square()[..., None] * self.rates).exp().mean(-1)

    def loss(self, labels: Tensor, *inputs: Tensor) -> Tensor:
        y = self(*inputs)
        slack, _, kurtosis = self.objective["terms"]
        excess = ((y - labels).abs() - slack["alpha"]).relu()
        same = (labels == labels.T).float()
        members = same.sum(1, keepdim=True)
        among = ((self.kernel(y - y.T) * same).sum(1, True) - 1) / (members - 1).clamp_min(1)
        across = self.kernel(y - labels - self.POINTS).mean(1, True)
        squares = (y - same @ y / members).square()
        m2, m4 = same @ squares / members, same @ squares.square() / members
        terms = (
            (excess.square() + slack["beta"] ** 2).sqrt() - slack["beta"],
            (among - 2 * across + self.constant) * (members > 1),
            (m4 / (m2.square() + 1e-8) - kurtosis["floor"]).relu() * len(y) / members,
        )
        return torch.stack([w * t for w, t in zip(self.objective["weights"], terms)]).sum(0).mean()


class FeatureNetwork(Network):
    """The default mil's network, for two classes. It takes instances end to end, and their mask."""

    def __init__(self, case: Case) -> None:
        super().__init__()
        formula = case.layers["bag"]["classifier"]
        self.embed = nn.Sequential(*case.hidden("bag_", len(formula["hidden"]), formula["dropout"]))
        self.out = case.linear("bag_map0")

    def inputs(self, case: Case) -> Inputs:
        mask = case.arrays["mask0"] > 0
        return case.arrays["input0"].transpose(1, 2)[mask], mask

    def logits(self, x: Tensor, mask: Tensor) -> Tensor:
        h = self.embed(x)
        owners = mask.nonzero()[:, :1].expand_as(h)
        return self.out(h.new_zeros(len(mask), h.shape[1]).scatter_reduce(0, owners, h, "amax"))

    def forward(self, x: Tensor, mask: Tensor) -> Tensor:
        return self.logits(x, mask).sigmoid()

    def loss(self, labels: Tensor, *inputs: Tensor) -> Tensor:
        return functional.binary_cross_entropy_with_logits(self.logits(*inputs), labels)


def build(case: Case) -> Network:
    """The case's network with its weights, which are taken out of the case."""
    if "merged" in case.graph["vertices"]:
        return BeatNetwork(case)
    if "aggregation" in case.layers:
        return CropNetwork(case)
    return GradeNetwork(case) if "position" in case.layers else FeatureNetwork(case)


def save_output(network: Network, inputs: Inputs, folder: Path) -> None:
    """Leaves the output in the folder, for biomil to compare with its own."""
    with torch.no_grad():
        network.eval()(*inputs).numpy().astype("<f4").tofile(folder / "PYTORCH.f32")


def repeat(job: Callable[[], object], budget: float, least_runs: int) -> list[float]:
    """The seconds of each run of job, repeated until the budget is spent."""
    runs: list[float] = []
    while len(runs) < least_runs or sum(runs) < budget:
        start = time.perf_counter()
        job()
        runs.append(time.perf_counter() - start)
    return runs


def tune(network: Network, job: Callable[[], object], threads: int) -> tuple[bool, int]:
    """Sets and returns the fastest for job: whether channels come last, and how many threads."""

    def use(choice: tuple[bool, int]) -> None:
        network.use_layout(choice[0])
        torch.set_num_threads(choice[1])

    def seconds(choice: tuple[bool, int]) -> float:
        use(choice)
        return min(repeat(job, 0.2, 2))

    best = min(((last, n) for last in (False, True) for n in {1, threads}), key=seconds)
    use(best)
    return best
