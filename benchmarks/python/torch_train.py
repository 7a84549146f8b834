"""The whole runs of the speed benchmark in PyTorch.

torch_train.py prepare FOLDER THREADS: before the clock starts, leaves the network's output in the
folder, packs the bags, and finds the fastest memory layout and number of threads.
torch_train.py train FOLDER THREADS EPOCHS: trains every member, and scores its held-out bags.
torch_train.py compare FOLDER THREADS EPOCHS TABLE FOLDS: cross-validates mil on a bag table.

Members and folds run side by side in processes of one thread, which is PyTorch's best on
networks this small.
"""

import json
import math
import multiprocessing
import sys
from pathlib import Path
from typing import Any, Callable

import numpy as np
import torch
from torch import Tensor, nn

from torch_batches import Batches, Beats, Strips, Vectors, Windows
from torch_networks import BeatNetwork, Case, CropNetwork, GradeNetwork, Network
from torch_networks import build, save_output, tune

WARM_UP = 0.05
KERNEL_UNITS, KERNEL_SPREAD, KERNEL_RIDGE = 2048, 0.4, 0.05

# What forked workers inherit.
shared: dict[str, Any] = {}


def prepare(folder: Path, run: dict[str, Any], threads: int) -> None:
    case = Case(folder)
    network = build(case)
    inputs = network.inputs(case)
    save_output(network, inputs, folder)
    kinds: dict[type, Any] = {BeatNetwork: Beats, CropNetwork: Strips, GradeNetwork: Windows}
    if type(network) in kinds:
        choice = tune(
            network.train(),
            lambda: network.loss(case.arrays["labels"], *inputs).backward(),
            1 if len(run["splits"]) > 1 else threads,
        )
        torch.save((kinds[type(network)](folder, run), choice), folder / "prepared.pt")


def epoch_order(bags: Tensor, labels: Tensor, balance: bool) -> Tensor:
    """The bags in random order; to balance, those of rarer labels are repeated."""
    if balance:
        kinds = labels[bags].unique(dim=0, return_inverse=True)[1]
        pools = [bags[kinds == kind] for kind in kinds.unique()]
        most = torch.arange(max(map(len, pools)))
        bags = torch.cat([pool[torch.randperm(len(pool))][most % len(pool)] for pool in pools])
    return bags[torch.randperm(len(bags))]


def divide(bags: Tensor, size: int) -> tuple[Tensor, ...]:
    return bags.tensor_split(math.ceil(len(bags) / size)) if len(bags) else ()


def fit(data: Batches, labels: Tensor, training: Tensor, held: Tensor) -> tuple[Network, float]:
    """A network trained from new weights, and its last validation loss."""
    settings, epochs = shared["run"]["settings"], shared["epochs"]
    network = build(Case(shared["folder"]))
    for layer in network.modules():
        if isinstance(layer, (nn.Linear, nn.Conv2d, nn.BatchNorm2d)):
            layer.reset_parameters()
    network.use_layout(shared.get("channels_last", False))
    parameters, decay = list(network.parameters()), float(settings["weight-decay"])
    groups = [
        {"params": [p for p in parameters if p.dim() > 1], "weight_decay": decay},
        {"params": [p for p in parameters if p.dim() == 1], "weight_decay": 0},
    ]
    adam = torch.optim.AdamW(groups, foreach=True)
    size, loss = int(settings["batch-size"]), math.nan
    for epoch in range(epochs):
        network.train()
        batches = divide(epoch_order(training, labels, settings["balance"] == "true"), size)
        for step, bags in enumerate(batches):
            done = (epoch + (step + 0.5) / len(batches)) / epochs
            cosine = min(1, done / WARM_UP) * (1 + math.cos(math.pi * done)) / 2
            for group in adam.param_groups:
                group["lr"] = float(settings["learning-rate"])
                group["lr"] *= cosine if settings["decay"] == "cosine" else 1
            adam.zero_grad(set_to_none=True)
            network.loss(labels[bags], *data.batch(bags, True)).backward()
            adam.step()
        network.eval()
        with torch.inference_mode():
            parts = divide(held, size)
            losses = [len(b) * float(network.loss(labels[b], *data.batch(b, False))) for b in parts]
            loss = sum(losses) / max(1, len(held))
    return network, loss


def train_member(member: int) -> float:
    torch.manual_seed(member)
    run, data = shared["run"], shared["data"]
    training, held = (torch.tensor(run["splits"][member][part]) for part in ("training", "heldOut"))
    network, loss = fit(data, torch.tensor(run["labels"]), training, held)
    with torch.inference_mode():
        parts = divide(held, int(run["settings"]["batch-size"]))
        scores = torch.cat([network(*data.batch(bags, False)) for bags in parts])
    torch.save((network.state_dict(), scores), shared["folder"] / f"member{member}.pt")
    return loss


def kernel_logits(data: Vectors, labels: Tensor, training: Tensor, test: Tensor) -> Tensor:
    """Ridge regression on a Gaussian kernel between the bags' maxima of random ReLU units."""
    x, mask = data.batch(torch.arange(len(labels)), False)
    units = x @ torch.randn(x.shape[1], KERNEL_UNITS)
    h = torch.stack([bag.amax(0) for bag in units.split(mask.sum(1).tolist())]).relu()
    h = h - h[training].mean(0)
    h *= (KERNEL_SPREAD / h[training].square().sum(1).mean()).sqrt()
    kernel = (-torch.cdist(h, h[training]).square()).exp()
    inverse = (kernel[training] + KERNEL_RIDGE * torch.eye(len(training))).inverse()
    prior = labels[training].mean()
    y = labels[training] - prior
    alpha = inverse @ y
    unseen = y - alpha / inverse.diagonal()[:, None]
    slope = (unseen * y).mean().relu() / unseen.square().mean()
    residual = (y.square().mean() - slope * (unseen * y).mean()).clamp_min(0.2 * y.square().mean())
    return kernel[test] @ alpha * slope / residual + prior.logit()


def correct_in_fold(fold: int) -> float:
    torch.manual_seed(fold)
    labels, settings, folds = shared["labels"], shared["run"]["settings"], shared["folds"]
    test, training = folds[fold], torch.cat(folds[:fold] + folds[fold + 1:])
    data = Vectors(shared["x"], shared["counts"], training, settings)
    network, _ = fit(data, labels, training, training[:0])
    share = float(settings["kernel-share"])
    with torch.inference_mode():
        logits = (1 - share) * network(*data.batch(test, False)).logit(1e-7)
        logits += share * kernel_logits(data, labels, training, test)
        return float(((logits > 0) == (labels[test] > 0)).sum())


def side_by_side(job: Callable[[int], float], count: int, workers: int) -> list[float]:
    if count == 1:
        return [job(0)]
    with multiprocessing.get_context("fork").Pool(workers) as pool:
        return pool.map(job, range(count), chunksize=1)


def main(mode: str, folder: Path, threads: int, rest: list[str]) -> None:
    run = json.loads((folder / "run.json").read_text())
    torch.set_num_threads(1)
    if mode == "prepare":
        prepare(folder, run, threads)
        return
    shared.update(folder=folder, run=run, epochs=int(rest[0]))
    if mode == "train":
        shared["data"], (shared["channels_last"], own_threads) = torch.load(folder / "prepared.pt")
        torch.set_num_threads(own_threads)
        print("validation loss", side_by_side(train_member, len(run["splits"]), threads)[-1])
        return
    rows = torch.from_numpy(np.loadtxt(rest[1], np.float32, delimiter=","))
    counts = rows[:, 1].unique_consecutive(return_counts=True)[1]
    labels = rows[counts.cumsum(0) - 1, :1]
    folds = list(torch.randperm(len(labels)).tensor_split(int(rest[2])))
    shared.update(x=rows[:, 2:], counts=counts, labels=labels, folds=folds)
    print("accuracy", sum(side_by_side(correct_in_fold, len(folds), threads)) / len(labels))


if __name__ == "__main__":
    torch.manual_seed(1)
    main(sys.argv[1], Path(sys.argv[2]), int(sys.argv[3]), sys.argv[4:])
