"""The papers' filters in NumPy. Vectors are columns, and any leading axes are a batch of independent filters."""
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray as Array


def adjoint(a: Array) -> Array:
    return a.conj().swapaxes(-1, -2)


def energy(a: Array) -> Array:
    return (a.real**2 + a.imag**2).sum(axis=(-2, -1))


def steering(sensors: int, sines: Array, centre: float = 0) -> Array:
    return np.exp(1j * np.pi * (np.arange(sensors)[:, None] - centre) * np.asarray(sines)[..., None, :])


def scattered(sensors: int, centre_deg: float) -> Array:
    offsets = np.linspace(-24, 24, 961)
    density = np.exp(-offsets**2 / 18)
    a = steering(sensors, np.sin(np.radians(centre_deg + offsets)))
    return a * (density / density.sum()) @ adjoint(a)


def kfb(frames: Iterator[Array], constraints: Array, output_variance: float = 1) -> Iterator[Array]:
    """Algorithm 1 as printed, batched over the bins. A frame is [bin, sensor]; the constraints are [bin, sensor, 2]."""
    bins, sensors, _ = constraints.shape
    identity, target, noise = np.eye(sensors), np.array([[0], [1], [0]]), np.diag([output_variance, 1e-9, 1e-9])
    w, p = np.zeros((bins, sensors, 1), complex), np.tile(identity * (10 / 0.19 + 0j), (bins, 1, 1))
    f = np.concatenate([adjoint(w), adjoint(constraints)], axis=1)
    for z in frames:
        f[:, 0] = z.conj()
        w, p = 0.9 * w, 0.81 * p + 10 * identity
        fp = f @ p
        gain = adjoint(np.linalg.solve(fp @ adjoint(f) + noise, fp))
        w, p = w + gain @ (target - f @ w), p - gain @ fp
        p = (p + adjoint(p)) / 2
        yield (w[..., 0].conj() * z).sum(axis=1)


def kfb_tuned(frames: Iterator[Array], constraints: Array) -> Iterator[Array]:
    """The same filter rearranged as ours is: scalar measurements in turn, with the bins innermost."""
    bins, sensors, _ = constraints.shape
    talker, null = np.ascontiguousarray(constraints.T)
    w, p = np.zeros((sensors, bins), complex), np.zeros((sensors, sensors, bins), complex)
    diagonal = p.reshape(-1, bins)[:: sensors + 1]
    diagonal += 10 / 0.19
    for z in frames:
        z = np.ascontiguousarray(z.T)
        w *= 0.9
        p *= 0.81
        diagonal += 10
        for h, target, variance in ((z, 0, 1), (talker, 1, 1e-9), (null, 0, 1e-9)):
            u, conjugate = np.einsum("ijb,jb->ib", p, h), h.conj()
            gain = u * (1 / ((conjugate * u).real.sum(axis=0) + variance))
            w += gain * (target - (conjugate * w).sum(axis=0))
            p -= gain[:, None] * u.conj()
        yield (w.conj() * z).sum(axis=0)


def mrnckf_foe(snapshots: Array) -> Iterator[Array]:
    """Hu and Lee's (38) to (43); yields the weights."""
    batch, sensors = snapshots.shape[1:-2], snapshots.shape[-2]
    model = scattered(sensors, 0)
    values, vectors = np.linalg.eigh(model)
    unit = vectors[:, -1:] * np.exp(-1j * np.angle(vectors[:, -1].sum()))
    w = np.broadcast_to(unit / np.sqrt(values[-1]), snapshots.shape[1:])
    p = np.broadcast_to(np.eye(sensors) - unit @ adjoint(unit), batch + (sensors, sensors))
    target, noise, power = np.array([[0], [1], [1 / values[-1] + 0.0074]]), np.diag([1, 1e-5, 1e-5]), 0
    for x in snapshots:
        f = adjoint(np.concatenate([x, model @ w, w], axis=-1))
        e = target - f @ w
        power = 0.9 * power + 0.1 * abs(e[..., :1, :]) ** 2
        fp = f @ p
        gain = adjoint(np.linalg.solve(fp @ adjoint(f) + power * noise, fp))
        w, p = w + gain @ e, p - gain @ fp
        p = (p + adjoint(p)) / 2
        yield w


def bayes(snapshots: Array, b: float = 0.5) -> Iterator[Array]:
    """Lam and Singer's (24) to (34); yields the output."""
    batch, sensors = snapshots.shape[1:-2], snapshots.shape[-2]
    a = steering(sensors, [-0.167, -0.1, -0.033, 0.033, 0.1, 0.167], (sensors - 1) / 2)
    inverse = np.broadcast_to(np.eye(sensors) / 10, batch + (sensors, sensors))
    logs, posterior, previous, estimate, v, c = 0, 1 / 6, 0, 0, 0, 1 + b * b
    for k, x in enumerate(snapshots, 1):
        u = inverse @ x
        inverse = inverse - u @ adjoint(u) / (1 + (adjoint(x) @ u).real)
        beams = inverse @ a
        response = (a.conj() * beams).real.sum(axis=-2)
        driving = (1 - b * b) * (posterior / response).sum(axis=-1) / k
        beta = sensors * k * np.linalg.eigvalsh(inverse)[..., -1]
        gamma = driving * beta**2 / (c * (c + driving * beta))
        heard = adjoint(beams) @ np.concatenate([x, x - b * previous], axis=-1) / response[..., None]
        logs = logs + gamma[..., None] * abs(heard[..., 1]) ** 2
        posterior = np.exp(logs - logs.max(axis=-1, keepdims=True))
        posterior /= posterior.sum(axis=-1, keepdims=True)
        e2 = b * b * v + driving
        estimate = (b * estimate + beta * e2 * (posterior * heard[..., 0]).sum(axis=-1)) / (1 + beta * e2)
        previous, v = x, e2 / (1 + beta * e2)
        yield estimate


def past(snapshots: Array, rank: int = 2) -> Iterator[Array]:
    """Yields the basis."""
    w, p = np.eye(snapshots.shape[-2], rank), np.eye(rank)
    for x in snapshots:
        y = adjoint(w) @ x
        h = p @ y
        gain = h / (0.98 + (adjoint(y) @ h).real)
        p = (p - gain @ adjoint(h)) / 0.98
        p = (p + adjoint(p)) / 2
        w = w + (x - w @ y) @ adjoint(gain)
        yield w


def robust_kfvnm(snapshots: Array, rank: int = 2) -> Iterator[Array]:
    """Liao's Table I in its r × r form, with window sums as differences of running sums; yields the basis."""
    batch, sensors = snapshots.shape[1:-2], snapshots.shape[-2]
    each = np.indices(batch, sparse=True)
    w = smoothed = np.broadcast_to(np.eye(sensors, rank), batch + (sensors, rank))
    p, q, r, distance, scale = 0.01 * np.eye(rank), 1e-4 * np.eye(rank), np.ones(batch), 0, 0
    changes, energies = np.zeros((100,) + batch), np.zeros((10,) + batch)
    sums = np.zeros((51,) + batch + (sensors + rank, rank), complex)
    moves, residuals, accepted = np.zeros((5,) + batch + (rank, rank), complex), np.zeros((5,) + batch), np.zeros((5,) + batch)
    for t, x in enumerate(snapshots, 1):
        last, distance = distance, np.sqrt(energy(w - smoothed))
        smoothed = 0.99 * smoothed + 0.01 * w
        changes[t % 100] = abs(distance - last)
        mean = changes.sum(axis=0) / min(t, 100)
        if t <= 100:
            reference = np.maximum(mean, 1e-300)
        length = np.minimum(t, np.rint(50 - 49 * np.minimum(mean / reference, 1))).astype(int)

        y = adjoint(w) @ x
        energies[(t - 1) % 10] = error = energy(x - w @ y)
        ordered, count = np.sort(energies[:t], axis=0), min(t, 10)
        estimate = 1.483 * (1 + 5 / 9) * (ordered[(count - 1) // 2] + ordered[count // 2]) / 2
        scale = estimate if t <= 10 else 0.99 * scale + 0.01 * estimate
        accepted[t % 5] = gate = (error < 1.96**2 * scale) | (t <= 10)

        sums[t % 51] = sums[(t - 1) % 51] + np.concatenate([x, y], axis=-2) @ adjoint(y) * (gate / r)[..., None, None]
        window = sums[t % 51] - sums[((t - length) % 51,) + each]
        p = np.linalg.inv(np.linalg.inv(p + q) + window[..., sensors:, :])
        p = (p + adjoint(p)) / 2
        move = (window[..., :sensors, :] - w @ window[..., sensors:, :]) @ p
        w = w + move

        moves[t % 5], residuals[t % 5] = adjoint(move) @ move * gate[..., None, None], energy(x - w @ y) * gate
        keep, share = 1 - 0.01 * gate, 0.01 * gate / (sensors * np.maximum(accepted.sum(axis=0), 1))
        q = keep[..., None, None] * q + share[..., None, None] * moves.sum(axis=0)
        r = keep * r + share * residuals.sum(axis=0)
        yield w
