"""The usual firms' costs and bounds as a picture."""

from collections.abc import Sequence
from pathlib import Path

from benchmarks.results import LIMITS, Result
from benchmarks.summary.firms import best_cost, courses

_TICKS = (-100, -10, -1, 0, 1, 10, 100, 1000)  # per cent from the best plan


def plot(results: Sequence[Result], path: Path) -> None:
    from matplotlib.figure import Figure

    found = courses([result for result in results if result.suite == "firms"])
    figure = Figure(figsize=(max(6.4, 3.2 * len(found)), 5), layout="constrained")
    panels = figure.subplots(1, len(found), sharey=True, squeeze=False)[0]
    for panel, (case, solvers) in zip(panels, found.items(), strict=True):
        best = best_cost(solvers) or 1
        for colour, (solver, own) in enumerate(solvers.items()):
            for side, (style, what) in enumerate((("o-", "cost"), (".:", "bound"))):
                known = {t: p[side] for t, p in sorted(own.items())}
                shares = {t: 100 * (v / best - 1) for t, v in known.items() if v is not None}
                label = f"{solver}, {what}"
                panel.plot(list(shares), list(shares.values()), style, c=f"C{colour}", label=label)
        panel.axhline(0, color="grey", linewidth=0.5)
        panel.set(title=case, xscale="log", xlabel="Seconds", xlim=(0.8, 25))
        panel.set_yscale("symlog", linthresh=1, linscale=0.5)
        panel.set_yticks(_TICKS, map(str, _TICKS))
        panel.set_ylim(-120, 12000)
        panel.set_xticks(LIMITS, map(str, LIMITS))
    panels[0].set_ylabel("% from the best plan in the run")
    figure.legend(
        *panels[0].get_legend_handles_labels(),
        loc="outside lower center",
        ncols=3,
        fontsize="small",
    )
    figure.savefig(path, dpi=110)
