"""Training batches for the networks of torch_networks, augmented as biomil's are."""

from pathlib import Path
from typing import Any

import numpy as np
import torch
from torch import Tensor

from torch_networks import Inputs

KNEE = 0.2


def read_bags(folder: Path, run: dict[str, Any], index: int) -> list[Tensor]:
    """One input of every bag, each [channels, time], as biomil wrote them."""
    values = torch.from_numpy(np.fromfile(folder / f"bags{index}.f32", "<f4"))
    shapes = run["shapes"][index]
    return [x.view(s) for x, s in zip(values.split([c * t for c, t in shapes]), shapes)]


def uniform(bound: float, *shape: int) -> Tensor:
    return torch.empty(shape).uniform_(-bound, bound)


def instances(counts: Tensor, bags: Tensor) -> tuple[Tensor, Tensor, Tensor]:
    """Where the instances of some bags lie among those of all, their bag, and the bags' mask."""
    mask = torch.arange(int(counts[bags].max())) < counts[bags, None]
    owner, place = mask.nonzero(as_tuple=True)
    return (counts.cumsum(0) - counts)[bags][owner] + place, owner, mask


class Batches:
    """It is made before the clock starts, and saved; a timed run only loads it."""

    def batch(self, bags: Tensor, augment: bool) -> Inputs:
        raise NotImplementedError


class Beats(Batches):
    """Heartbeats, each beside its difference from the typical beat, and their timing."""

    def __init__(self, folder: Path, run: dict[str, Any]) -> None:
        self.settings = run["state"]["augmentation"]
        width = run["state"]["cutter"]["width"]
        companded = [x.unflatten(1, (-1, width)).transpose(0, 1) for x in read_bags(folder, run, 1)]
        bags = [KNEE * x / (2 - x.abs()) for x in companded]
        self.beats, self.counts = torch.cat(bags), torch.tensor([len(x) for x in bags])
        self.deviations = torch.stack([x[:4, ::2].std((0, 2)) for x in bags])
        self.measures = torch.cat([x.T for x in read_bags(folder, run, 2)])
        self.shifts, self.hidden = torch.tensor(run["shifts"]), torch.tensor(run["hidden"])
        smooth = torch.randn(1 << 17).unfold(0, 4, 1).mean(1)
        self.noise = (smooth / smooth.std()).unfold(0, width, 1)

    def batch(self, bags: Tensor, augment: bool) -> Inputs:
        rows, owner, mask = instances(self.counts, bags)
        x, measures = self.beats.index_select(0, rows), self.measures.index_select(0, rows)
        n = len(bags)
        if augment:
            x = self.stretched(x, owner, n)
            self.add_noise(x, owner, self.deviations[bags])
            measures += (uniform(1, n, 1) * self.shifts)[owner]
            measures *= (torch.rand(n, len(self.hidden)) >= self.hidden)[owner]
        x = x.div_(x.abs().add_(KNEE).mul_(0.5))
        differences = x[:, 1::2]
        if augment and self.settings["polarity"]:
            differences = differences * uniform(1, n, differences.shape[1], 1).sign()[owner]
        return differences, x, measures, mask

    def stretched(self, x: Tensor, owner: Tensor, n: int) -> Tensor:
        width = x.shape[2]
        peak = 5 * width // 12
        place = (torch.arange(width) - peak) * uniform(self.settings["stretch"], n, 1).exp()
        place = (place + peak + uniform(1, n, 1)).clamp(0, width - 1.001)[:, None]
        left = place.long()[owner].expand_as(x)
        between = x.gather(2, left).lerp_(x[..., 1:].gather(2, left), place.frac()[owner])
        return between.mul_(uniform(self.settings["gain"], n, 1, 1).exp()[owner])

    def add_noise(self, x: Tensor, owner: Tensor, deviations: Tensor) -> None:
        beats, leads = len(x), deviations.shape[1]
        steady = self.settings["noise"] * torch.rand(len(deviations), 1).square()
        burst = torch.rand(beats, leads).square() * (torch.rand(beats, leads) < 0.08)
        height = deviations[owner] * (steady[owner] + self.settings["contamination"] * burst)
        noise = self.noise.index_select(0, torch.randint(len(self.noise), (beats * leads,)))
        x.view(beats * leads, 2, -1).addcmul_(noise[:, None], height.view(-1, 1, 1))


class Strips(Batches):
    """Filtered strips of one length. The noise that pads them is drawn anew for each step."""

    def __init__(self, folder: Path, run: dict[str, Any]) -> None:
        self.strips = torch.stack(read_bags(folder, run, 0))
        self.samples = round(run["seconds"] * run["state"]["steps"]["rate"])

    def batch(self, bags: Tensor, augment: bool) -> Inputs:
        x = self.strips.index_select(0, bags)
        if augment:
            x[..., self.samples:].uniform_(0, 0.1)
        return (x,)


class Windows(Batches):
    """A window of each signal, normalised, beside its level or amplitude where those tell."""

    def __init__(self, folder: Path, run: dict[str, Any]) -> None:
        self.windowing = run["state"]["windowing"]
        signals = torch.stack(read_bags(folder, run, 0))
        self.windows = signals.unfold(2, self.windowing["samples"], 1).transpose(1, 2)

    def batch(self, bags: Tensor, augment: bool) -> Inputs:
        room = self.windows.shape[1]
        x = self.windows[bags, torch.randint(room, bags.shape) if augment else room // 2]
        level = x.mean(2, keepdim=True)
        amplitude = x.sub_(level).abs().mean(2, keepdim=True)
        rows = [x.div_(amplitude)]
        for size in self.windowing["sizes"]:
            own = (level if size["measure"] == "LEVEL" else amplitude)[:, size["channel"], None]
            typical = size["typical"]
            distance = own - typical if size["measure"] == "LEVEL" else (1e-3 + own / typical).log()
            rows.append((distance / size["spread"]).clamp(-10, 10).expand(-1, -1, x.shape[2]))
        return (torch.cat(rows, 1) if len(rows) > 1 else x,)


class Vectors(Batches):
    """Bags of feature vectors, standardised by those of the training bags."""

    def __init__(self, x: Tensor, counts: Tensor, training: Tensor, settings: dict[str, str]):
        seen = x[instances(counts, training)[0]]
        clip = float(settings["clip"])
        self.x = ((x - seen.mean(0)) / seen.std(0).clamp_min(1e-6)).clamp(-clip, clip)
        self.counts, self.noise = counts, float(settings["noise"]) * 3**0.5

    def batch(self, bags: Tensor, augment: bool) -> Inputs:
        rows, _, mask = instances(self.counts, bags)
        x = self.x.index_select(0, rows)
        return x.add_(uniform(self.noise, *x.shape)) if augment else x, mask
