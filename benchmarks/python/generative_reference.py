"""Prints SciPy's densities and scikit-learn's class probabilities on fixed inputs.

Each line is a name followed by values, the inputs first. The unit tests hold a copy of them.
"""

import numpy as np
from scipy import special, stats
from sklearn.discriminant_analysis import QuadraticDiscriminantAnalysis
from sklearn.linear_model import LogisticRegression
from sklearn.neighbors import KNeighborsClassifier
from sklearn.svm import SVC


def points(first: int, count: int) -> np.ndarray:
    """Skewed, correlated rows whose class is their number modulo 3."""
    i = np.arange(first, first + count, dtype=float)
    a, b, c = np.sin(i * i), np.sin(0.7 * i * i + 1), np.sin(1.3 * i * i + 2)
    return np.stack([np.exp(a) + 0.7 * (i % 3), a * b + b - 0.5 * (i % 3), c + 0.5 * a], axis=1)


def terrell(n: int, d: int) -> float:
    """The maximal smoothing bandwidth, in standard deviations."""
    roughness = (4 * np.pi) ** (-d / 2)
    top = (d + 8) ** ((d + 6) / 2) * np.pi ** (d / 2) * roughness
    return float((top / (16 * n * (d + 2) * special.gamma((d + 8) / 2))) ** (1 / (d + 4)))


def densities(x: np.ndarray, q: np.ndarray) -> dict[str, np.ndarray]:
    """Log densities at q."""
    n, d = x.shape
    kdes = [stats.gaussian_kde(column, terrell(n, 1)) for column in x.T]

    def scores(rows: np.ndarray) -> np.ndarray:
        cdf = [[k.integrate_box_1d(-np.inf, v) for k, v in zip(kdes, row)] for row in rows]
        return stats.norm.ppf(cdf)

    independent = np.sum([k.logpdf(column) for k, column in zip(kdes, q.T)], axis=0)
    joint = stats.multivariate_normal(scores(x).mean(0), np.cov(scores(x).T))
    return {
        "gaussian-diagonal": stats.norm(x.mean(0), x.std(0, ddof=1)).logpdf(q).sum(1),
        "gaussian": stats.multivariate_normal(x.mean(0), np.cov(x.T)).logpdf(q),
        "copula-independent": independent,
        "copula": independent + joint.logpdf(scores(q)) - stats.norm.logpdf(scores(q)).sum(1),
        "kde": stats.gaussian_kde(x.T, terrell(n, d)).logpdf(q.T),
    }


def classifiers(x: np.ndarray, q: np.ndarray) -> dict[str, np.ndarray]:
    """Class probabilities at q, on standardised features."""
    z, y = (x - x.mean(0)) / x.std(0), np.arange(len(x)) % 3
    models = {
        "fib:logistic": LogisticRegression(tol=1e-10),
        "fib:knn": KNeighborsClassifier(7),
        "fib:svm": SVC(gamma="auto", probability=True, random_state=0),
        "fib:qda": QuadraticDiscriminantAnalysis(),
        "nddf:bayes": QuadraticDiscriminantAnalysis(priors=np.full(3, 1 / 3)),
    }
    return {k: m.fit(z, y).predict_proba((q - x.mean(0)) / x.std(0)) for k, m in models.items()}


if __name__ == "__main__":
    train, queries = points(0, 200), points(200, 4)
    inputs = {"training": train, "queries": queries}
    for name, values in (inputs | densities(train, queries) | classifiers(train, queries)).items():
        print(name, *values.ravel())
