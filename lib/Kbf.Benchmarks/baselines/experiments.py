"""Each paper's main experiment in NumPy, batched over the trials, with the drawing of the data. Each returns one value per trial."""
from collections import deque

import numpy as np
from numpy.typing import NDArray as Array
from scipy import signal

import filters
from filters import adjoint, steering


def noise(random: np.random.Generator, shape: tuple[int, ...], power: float = 1) -> Array:
    values = random.standard_normal(shape + (2,))
    values *= np.sqrt(power / 2)
    return values.view(complex)[..., 0]


def hu_lee(random: np.random.Generator, trials: int) -> Array:
    """The SINR of MRNCKF-FOE after 500 snapshots at 20 dB."""
    wanted, rest = 100 * filters.scattered(10, -5), 1000 * filters.scattered(10, 45) + np.eye(10)
    snapshots = noise(random, (500 * trials, 10)) @ np.linalg.cholesky(wanted + rest).T
    w = deque(filters.mrnckf_foe(snapshots.reshape(500, trials, 10, 1)), maxlen=1)[0]
    return (adjoint(w) @ wanted @ w).real.ravel() / (adjoint(w) @ rest @ w).real.ravel()


def lam_singer(random: np.random.Generator, trials: int) -> Array:
    """The Bayesian beamformer's MSE over 300 snapshots."""
    drive = noise(random, (300, trials), 0.75)
    drive[0] /= np.sqrt(0.75)
    wanted = signal.lfilter([1], [1, -0.5], drive, axis=0)
    a = steering(7, [0.09, -0.4], 3)
    snapshots = wanted[..., None] * a[:, 0] + noise(random, (300, trials, 1), 100) * a[:, 1] + noise(random, (300, trials, 7), 0.1)
    return (abs(np.array(list(filters.bayes(snapshots[..., None]))) - wanted) ** 2).mean(axis=0)


def liao(random: np.random.Generator, trials: int) -> Array:
    """Robust KFVNM's squared direction error by ESPRIT, after snapshot 100."""
    moving = np.interp(np.arange(1, 1001), [0, 400, 440, 1000], [40, 36, 26, 21.8])
    truth = np.stack([np.full(1000, 10.0), moving], axis=-1)
    snapshots = noise(random, (1000, trials, 2), 10) @ steering(10, np.sin(np.radians(truth))).swapaxes(-1, -2)
    snapshots += noise(random, (1000, trials, 10))
    snapshots[[300, 301, 302, 423, 424, 725, 726]] += noise(random, (7, trials, 10), 1000)
    total = 0
    for t, w in enumerate(filters.robust_kfvnm(snapshots[..., None])):
        if t >= 100:
            upper = adjoint(w[:, :-1])
            (a, b), (c, d) = np.linalg.solve(upper @ w[:, :-1], upper @ w[:, 1:]).T
            values = (a + d) / 2 + np.sqrt((a - d) ** 2 / 4 + b * c) * np.array([[1], [-1]])
            total = total + ((np.sort(np.degrees(np.arcsin(np.angle(values) / np.pi)), axis=0).T - truth[t]) ** 2).mean(axis=1)
    return total / 900


def covariance_ekf(random: np.random.Generator, trials: int) -> Array:
    """The white-weighted tracker's squared direction error on Fig. 2, after block 10."""
    lags, total = np.arange(7), 0
    state = np.tile([1, np.radians(10)], (trials, 1))
    p, drift = np.diag([1, np.radians(5) ** 2]), np.diag([1e-4, np.radians(0.3) ** 2])
    for block, truth in enumerate(np.linspace(10, -10, 100)):
        x = noise(random, (trials, 500, 7))
        x += noise(random, (trials, 500, 1), 10**-0.3) * steering(7, [np.sin(np.radians(truth))])[:, 0]
        column = (x[..., :1].conj().swapaxes(1, 2) @ x)[:, 0] / 500
        power, angle = state[:, :1], state[:, 1:]
        a = np.exp(1j * np.pi * lags * np.sin(angle))
        error, h = column - power * a - (lags == 0), np.stack([a, 1j * np.pi * lags * np.cos(angle) * power * a], axis=-1)
        weighted = adjoint(h) * (1000 / column[:, :1, None].real ** 2)
        p = np.linalg.solve(np.eye(2) + p @ (weighted @ h).real, p + np.zeros((trials, 2, 2)))
        state = state + (p @ (weighted @ error[..., None]).real)[..., 0]
        state[:, 0] = np.maximum(state[:, 0], 0.01)
        p = p + drift
        if block >= 10:
            total = total + (np.degrees(state[:, 1]) - truth) ** 2
    return total / 90


def stft(sound: Array) -> Array:
    """[channel, sample] to [frame, bin, channel], framed and scaled as ours is."""
    padded = np.pad(sound, ((0, 0), (512, 512 + -sound.shape[1] % 512)))
    frames = np.lib.stride_tricks.sliding_window_view(padded, 1024, axis=1)[:, ::512]
    return np.fft.rfft(frames * (signal.get_window("hann", 1024) / np.sqrt(384))).transpose(1, 2, 0)


def cherkassky_gannot(random: np.random.Generator, trials: int, speech: Array, responses: Array, variances: Array) -> Array:
    """The KFB's error in dB in the room, averaged over Fig. 2's values of σr². The batch is the bins."""
    length, errors = speech.shape[1], []
    for _ in range(trials):
        dry = [np.roll(talker, random.integers(length)) for talker in speech] + [signal.lfilter([1], [1, -0.95], random.standard_normal(length))]
        dry = signal.lfilter(*signal.butter(2, 100, "high", fs=16000), dry)
        images = signal.oaconvolve(dry[:, None], responses, axes=-1)[..., :length]
        images *= np.array([1, 1, 10**-0.4])[:, None, None] / np.sqrt((images**2).mean(axis=(1, 2), keepdims=True))
        mixture = images.sum(axis=0) + 10**-2.4 * random.standard_normal(images.shape[1:])
        gain = 0.45 / np.sqrt((mixture**2).mean())
        frames, talkers = stft(gain * mixture), [stft(gain * image).transpose(1, 2, 0) for image in images[:2]]
        h = np.stack([np.linalg.eigh(s @ adjoint(s))[1][..., -1] for s in talkers], axis=-1)
        h[abs((h[..., 0].conj() * h[..., 1]).sum(axis=1)) ** 2 >= 1 - 1e-3, :, 1] = 0
        h /= np.where(h[:, :1] == 0, 1, h[:, :1])
        desired = talkers[0][:, 0].T
        outputs = (np.array(list(filters.kfb(frames, h, variance))) for variance in variances)
        errors.append(np.mean([10 * np.log10(filters.energy(y - desired) / filters.energy(desired)) for y in outputs]))
    return np.array(errors)
