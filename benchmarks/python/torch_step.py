"""Times a training step or inference in PyTorch: torch_step.py FOLDER train|infer THREADS SECONDS.

Leaves the network's output in the folder.
"""

import sys
from pathlib import Path

import torch

from torch_networks import Case, build, repeat, save_output, tune

LEARNING_RATE = 1e-7
LEAST_RUNS = 3


def main(folder: Path, training: bool, threads: int, seconds: float) -> None:
    case = Case(folder)
    network = build(case)
    inputs = network.inputs(case)
    save_output(network, inputs, folder)
    network.train(training)
    adam = torch.optim.Adam(network.parameters(), LEARNING_RATE, foreach=True)

    def step() -> None:
        adam.zero_grad(set_to_none=True)
        network.loss(case.arrays["labels"], *inputs).backward()
        adam.step()

    job = step if training else torch.inference_mode()(lambda: network(*inputs))
    tune(network, job, threads)
    print("seconds", *repeat(job, seconds, LEAST_RUNS))


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2] == "train", int(sys.argv[3]), float(sys.argv[4]))
