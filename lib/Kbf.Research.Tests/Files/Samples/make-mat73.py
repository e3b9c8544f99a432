"""Writes mat73.mat, laid out as MATLAB's -v7.3 lays out its files. Needs h5py."""
import h5py
import numpy as np

z = np.arange(24).reshape(2, 3, 4) * (1 - 0.5j)
with h5py.File("mat73.mat", "w", userblock_size=512) as file:
    def save(name, values, kind, **options):
        file.create_dataset(name, data=values.T, **options).attrs["MATLAB_class"] = np.bytes_(kind)

    save("z", z.view([("real", "<f8"), ("imag", "<f8")]), "double", chunks=(2, 3, 2), compression="gzip")
    save("single", z[1].astype("c8").view([("real", "<f4"), ("imag", "<f4")]), "single")
    save("counts", np.array([[1, -2, 3], [4, 5, -6]], "<i2"), "int16")
    save("label", np.array([[104, 105]], "<u2"), "char")
    file.create_group("settings").attrs["MATLAB_class"] = np.bytes_("struct")
with open("mat73.mat", "r+b") as file:
    file.write(b"MATLAB 7.3 MAT-file".ljust(116) + bytes(8) + b"\x00\x02IM")
