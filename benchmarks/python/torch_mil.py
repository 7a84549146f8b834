"""Cross-validates gated attention in PyTorch: torch_mil.py FOLDER TABLE FOLDS WORKERS.

Folds run side by side on one thread each, which is PyTorch's best on a network this small.
"""

import json
import multiprocessing
import sys
import time
from pathlib import Path

import numpy as np
import torch
from torch import Tensor, nn

from torch_networks import Case

RUNS = 3
CLIP = 5


class GatedAttention(nn.Module):
    """Ilse, Tomczak and Welling's pooling of embeddings, with the weights of a case."""

    def __init__(self, case: Case) -> None:
        super().__init__()
        dropout = nn.Dropout(case.layers["bag"]["classifier"]["dropout"])
        self.embed = nn.Sequential(case.linear("bag_hidden0"), nn.ReLU(), dropout)
        self.v = case.linear("bag_map0.rule.v")
        self.u = case.linear("bag_map0.rule.u")
        self.w = nn.Linear(self.v.out_features, 1, bias=False)
        case.take("bag_map0.rule.w", self.w.weight)
        self.out = case.linear("bag_map0")

    def forward(self, x: Tensor, mask: Tensor) -> Tensor:
        """Logits of padded bags; the layers see only the real instances."""
        h = self.embed(x[mask])
        scores = self.w(self.v(h).tanh() * self.u(h).sigmoid()).flatten()
        weights = torch.full(mask.shape, -torch.inf).masked_scatter(mask, scores).softmax(1)
        pooled = torch.zeros(len(x), h.shape[1])
        return self.out(pooled.index_add(0, mask.nonzero()[:, 0], weights[mask][:, None] * h))


def read_bags(table: Path) -> tuple[Tensor, Tensor, Tensor]:
    """Padded bags, their mask and their labels, from rows of label, bag and features."""
    rows = torch.from_numpy(np.loadtxt(table, np.float32, delimiter=","))
    bags = [rows[rows[:, 1] == bag] for bag in rows[:, 1].unique()]
    x = nn.utils.rnn.pad_sequence([bag[:, 2:] for bag in bags], batch_first=True)
    mask = torch.arange(x.shape[1]) < torch.tensor([[len(bag)] for bag in bags])
    return x, mask, torch.stack([bag[:1, 0] for bag in bags])


def correct_in_fold(folder: Path, bags: list[np.ndarray], test: np.ndarray) -> int:
    """Trains afresh on all bags but test, and counts the right answers on those."""
    settings = json.loads((folder / "settings.json").read_text())
    x, mask, y = map(torch.from_numpy, bags)
    train = torch.from_numpy(np.setdiff1d(np.arange(len(y)), test))
    seen = x[train][mask[train]]
    x = ((x - seen.mean(0)) / seen.std(0).clamp_min(1e-6)).clamp(-CLIP, CLIP)
    model = GatedAttention(Case(folder))
    for layer in model.modules():
        if isinstance(layer, nn.Linear):
            layer.reset_parameters()
    adam = torch.optim.Adam(model.parameters(), float(settings["learning-rate"]))
    for _ in range(int(settings["epochs"])):
        for batch in train[torch.randperm(len(train))].split(int(settings["batch-size"])):
            adam.zero_grad(set_to_none=True)
            logits = model(x[batch], mask[batch])
            nn.functional.binary_cross_entropy_with_logits(logits, y[batch]).backward()
            adam.step()
    with torch.no_grad():
        return int(((model.eval()(x[test], mask[test]) > 0) == (y[test] > 0)).sum())


def main(folder: Path, table: Path, folds: int, workers: int) -> None:
    case = Case(folder)
    with torch.no_grad():
        x, mask = case.arrays["input0"].transpose(1, 2), case.arrays["mask0"] > 0
        output = GatedAttention(case).eval()(x, mask).sigmoid()
        output.numpy().astype("<f4").tofile(folder / "PYTORCH.f32")
    bags = [part.numpy() for part in read_bags(table)]
    order = np.random.default_rng(1).permutation(len(bags[0]))
    jobs = [(folder, bags, test) for test in np.array_split(order, folds)]
    seconds = []
    with multiprocessing.Pool(workers) as pool:
        for _ in range(RUNS):
            start = time.perf_counter()
            correct = sum(pool.starmap(correct_in_fold, jobs, chunksize=1))
            seconds.append(time.perf_counter() - start)
    print("seconds", *seconds)
    print(f"accuracy {correct / len(order):.2f}")


if __name__ == "__main__":
    torch.set_num_threads(1)
    torch.manual_seed(1)
    main(Path(sys.argv[1]), Path(sys.argv[2]), int(sys.argv[3]), int(sys.argv[4]))
