"""Times a training step or inference in PyTorch: torch_step.py FOLDER train|infer THREADS SECONDS.

Leaves the network's output in the folder, and the network as TorchScript for libtorch.
"""

import sys
import time
from pathlib import Path
from typing import Callable

import torch
from torch import Tensor, nn

from torch_networks import Case, SignalNetwork

LEARNING_RATE = 1e-7
LEAST_RUNS = 3


class Objective(nn.Module):
    """The network's output or, in training, its loss. Plain L1 stands in for BioeNet's."""

    def __init__(self, network: SignalNetwork) -> None:
        super().__init__()
        self.network = network

    def forward(self) -> Tensor:
        y, labels = self.network(), self.network.labels
        if not self.network.classifies:
            return nn.functional.l1_loss(y, labels) if self.training else y
        if self.training:
            return nn.functional.binary_cross_entropy_with_logits(y, labels)
        return y.sigmoid()


def repeat(job: Callable[[], object], budget: float, least_runs: int) -> list[float]:
    """The seconds of each run of job, repeated until the budget is spent."""
    runs: list[float] = []
    while len(runs) < least_runs or sum(runs) < budget:
        start = time.perf_counter()
        job()
        runs.append(time.perf_counter() - start)
    return runs


def main(folder: Path, training: bool, seconds: float) -> None:
    model = Objective(SignalNetwork(Case(folder))).eval()
    adam = torch.optim.Adam(model.parameters(), LEARNING_RATE)
    with torch.no_grad():
        model().numpy().astype("<f4").tofile(folder / "PYTORCH.f32")
        torch.jit.trace(model, (), check_trace=False).save(folder / "infer.pt")
        if training:
            torch.jit.trace(model.train(), (), check_trace=False).save(folder / "train.pt")

    def step() -> None:
        adam.zero_grad(set_to_none=True)
        model().backward()
        adam.step()

    job = step if training else torch.inference_mode()(model.forward)
    repeat(job, seconds / 2, 1)
    print("seconds", *repeat(job, seconds, LEAST_RUNS))


if __name__ == "__main__":
    torch.set_num_threads(int(sys.argv[3]))
    main(Path(sys.argv[1]), sys.argv[2] == "train", float(sys.argv[4]))
