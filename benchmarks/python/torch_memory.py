"""Prints the peak resident memory of training in PyTorch: torch_memory.py FOLDER STEPS.

Leaves the network's output in the folder.
"""

import sys
from pathlib import Path

import torch
from torch import nn

from torch_networks import Case, build, save_output

LEARNING_RATE = 1e-7


def peak_megabytes() -> float:
    """The most resident memory that this process has had."""
    status = Path("/proc/self/status").read_text().splitlines()
    return next(int(line.split()[1]) for line in status if line.startswith("VmHWM")) / 1024


def main(folder: Path, steps: int) -> None:
    case = Case(folder)
    network = build(case)
    inputs = network.inputs(case)
    save_output(network, inputs, folder)
    adam = torch.optim.Adam(network.train().parameters(), LEARNING_RATE)
    for _ in range(steps):
        adam.zero_grad(set_to_none=True)
        nn.functional.l1_loss(network(*inputs), case.arrays["labels"]).backward()
        adam.step()
    print("peak", peak_megabytes())


if __name__ == "__main__":
    torch.set_num_threads(1)
    main(Path(sys.argv[1]), int(sys.argv[2]))
