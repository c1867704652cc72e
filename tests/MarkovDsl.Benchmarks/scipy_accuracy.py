"""Puts the reference questions to SciPy in the textbook way, and prints the largest relative error of each answer.

Usage: scipy_accuracy.py FILE.json...
"""
import json
import sys
import warnings

import numpy as np
from scipy import linalg

warnings.simplefilter("ignore")


def power(generator, time, discrete):
    """P(t), from the generator or from P - I."""
    if discrete:
        return np.linalg.matrix_power(np.eye(len(generator)) + generator, int(time))
    return linalg.expm(generator * time)


def answer(chain, ask, of):
    """SciPy's answer in the shape of the reference's, or None for a question that is left out."""
    names, discrete = chain["states"], chain["time"] == "discrete"
    size, place = len(names), {name: i for i, name in enumerate(names)}
    generator = np.zeros((size, size))
    for source, target, rate in chain["transitions"]:
        generator[place[source], place[target]] += rate * (source != target)
    generator -= np.diag(generator.sum(axis=1))
    start = np.array([chain["initial"].get(name, 0) for name in names])
    stops = np.isin(names, of if ask == "Until" else chain["down"])
    if ask == "At":
        return dict(zip(names, start @ power(generator, of, discrete)))
    if ask in ("TotalOver", "MeanOver") and not discrete:
        joined = np.block([[generator, np.eye(size)], [np.zeros((size, 2 * size))]])
        return dict(zip(names, start @ linalg.expm(joined * of)[:size, size:] / (of if ask == "MeanOver" else 1)))
    if ask in ("Reliability", "Unreliability"):
        ended = start @ power(generator * ~stops[:, None], of, discrete)
        return ended[stops == (ask == "Unreliability")].sum()
    if ask == "MeanTimeToFailure":
        return linalg.solve(-generator[~stops][:, ~stops].T, start[~stops]).sum()
    if ask == "SteadyState" and np.all(np.diag(generator) < 0):
        return dict(zip(names, linalg.solve(np.vstack([generator.T[:-1], np.ones(size)]), np.eye(size)[-1])))
    return None


def error(expected, found):
    """The largest relative error among the values that the promise covers."""
    if isinstance(expected, dict):
        return max(error(value, found[name]) for name, value in expected.items())
    return np.nan_to_num(abs(found / expected - 1), nan=np.inf) if expected > 1e-290 else 0


for path in sys.argv[1:]:
    with open(path, encoding="utf-8") as file:
        chains = json.load(file)
    for model in chains:
        for question in (each for each in model["answers"] if not isinstance(each["expect"], str)):
            label = f"| {model['name']} | {question['ask']}({question.get('of', '')}) |"
            try:
                result = answer(model, question["ask"], question.get("of"))
                if result is not None:
                    print(f"{label} {error(question['expect'], result):.0e} |")
            except linalg.LinAlgError:
                print(f"{label} singular |")
