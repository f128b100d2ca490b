"""A labelled set of mesh stiffness curves, for a root crack from 0 to 50 % of the tooth."""

import csv
from pathlib import Path

import matplotlib.pyplot as plt

import fempipe

# A crack of 100 % would be as deep as the root is thick: the chord s_Fn between the 30° tangents
THICKNESS = 8.6  # mm
PERCENTS = range(0, 51, 10)
# Three pitches hold the whole passage of tooth 1, with sound teeth before and after it
keys = {"pinion.damage.tooth": 1, "analysis.pitches": 3, "analysis.resolution": "coarse"}
model = fempipe.Model(fempipe.load_case("cracked-tooth", keys))

figure, axes = plt.subplots(figsize=(6.5, 3.4), layout="constrained")
with Path("cracks.csv").open("w", encoding="utf-8", newline="") as file:
    writer = csv.writer(file)
    writer.writerow(["crack_percent", "crack_depth_mm", "pinion_angle_deg", "stiffness_n_per_um"])
    for percent in PERCENTS:
        depth = round(THICKNESS * percent / 100, 3)
        # Each call reuses the condensed gears, and adds only its crack
        rows = model.solve({"pinion.damage.depth": depth}).result.cycle
        angles = [row.pinion_angle_deg for row in rows]
        stiffness = [row.mesh_stiffness_n_per_um for row in rows]
        writer.writerows((percent, depth, *point) for point in zip(angles, stiffness, strict=True))
        axes.plot(
            angles, stiffness, color=plt.get_cmap("viridis")(percent / 60), label=f"{percent} %"
        )
        print(f"{percent} %: at least {min(stiffness):.0f} N/µm")
axes.set(xlabel="Pinion angle, degrees", ylabel="Mesh stiffness, N/µm")
figure.legend(loc="outside right upper", title="Crack depth")
figure.savefig("cracks.png", dpi=110)
