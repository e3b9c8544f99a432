"""Usage: enhance.py IN.wav OUT.wav. What `kbf enhance --algorithm kfb --array ula:6:0.05 --toward 0 --null 30` does, in blocks."""
import sys
from collections.abc import Iterator

import numpy as np
import soundfile
from numpy.typing import NDArray as Array

import filters

FRAME, HOP, BLOCK = 1024, 512, 64 * 512
WINDOW = (0.5 - 0.5 * np.cos(2 * np.pi * np.arange(FRAME) / FRAME)) / np.sqrt(3 * FRAME / 8)
DUAL = WINDOW / (WINDOW**2 + np.roll(WINDOW, HOP) ** 2)


def spectra(source: soundfile.SoundFile, gain: float) -> Iterator[Array]:
    tail = np.zeros((source.channels, HOP))
    while True:
        sound = np.concatenate([tail, source.read(BLOCK, fill_value=0).T], axis=1)
        tail = sound[:, -HOP:]
        frames = np.lib.stride_tricks.sliding_window_view(sound, FRAME, axis=1)[:, ::HOP]
        yield from np.fft.rfft(frames * (gain * WINDOW)).transpose(1, 2, 0)


def main(input_path: str, output_path: str) -> None:
    with soundfile.SoundFile(input_path) as source, soundfile.SoundFile(output_path, "w", source.samplerate, 1, "FLOAT") as target:
        # The level leaves each channel's offset out, as our health check does.
        mean, square = sum(np.array([b.sum(axis=0), np.einsum("ij,ij->j", b, b)]) for b in source.blocks(BLOCK)) / source.frames
        gain = 0.45 / np.sqrt((square - mean**2).mean())
        source.seek(0)
        h = filters.steering(source.channels, np.fft.rfftfreq(FRAME, 1 / source.samplerate)[:, None] * 2 * 0.05 / 343 * np.array([0, 0.5]))
        h[abs(h[..., 1].mean(axis=1)) ** 2 >= 0.99, :, 1] = 0
        overlap = None
        for spectrum in filters.kfb(spectra(source, gain), h):
            sound = np.fft.irfft(spectrum) * (DUAL / gain)
            if overlap is not None:
                target.write((overlap + sound[:HOP])[: source.frames - target.frames])
            if target.frames == source.frames:
                break
            overlap = sound[HOP:]


if __name__ == "__main__":
    main(*sys.argv[1:])
