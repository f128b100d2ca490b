"""Solve combined cases, and check on them what must always hold.

python benchmarks/combined.py [FIRST_SEED LAST_SEED] [--rules N] [--workers N]

Each case is solved, and is then put to N of the rules that apply to it, taken in turn. The default
is seeds 0 to 499, with one rule each. From seed 1000 on, the teeth have errors and damage.
A refusal counts as a fault too: the cases are all sound.
"""

import argparse
import sys
import traceback
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, field
from functools import partial

from combined_cases import TYPES, random_case
from combined_rules import RULES, Trial
from threadpoolctl import threadpool_limits


@dataclass
class Examination:
    faults: dict[str, list[str]] = field(default_factory=dict)  # by the name of each check made
    relief_gain: float | None = None


def examine(seed: int, most_rules: int) -> Examination:
    found, name = Examination(), "solves"
    # Each type of pair meets each rule equally often
    first = (seed + seed // (len(TYPES) * len(RULES))) % len(RULES)
    try:
        with threadpool_limits(1):
            trial, found.faults[name] = Trial(random_case(seed)), []
            for rule in (*RULES[first:], *RULES[:first]):
                name = rule.__name__
                if len(found.faults) <= most_rules and (faults := rule(trial)) is not None:
                    found.faults[name] = faults
            found.relief_gain = trial.relief_gain
    except Exception:
        found.faults[name] = [traceback.format_exc(limit=-3)]
    return found


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("seeds", type=int, nargs="*", default=[0, 499])
    parser.add_argument("--rules", type=int, default=1)
    parser.add_argument("--workers", type=int, default=2)
    arguments = parser.parse_args()
    seeds = range(arguments.seeds[0], arguments.seeds[-1] + 1)
    checked, failed = Counter[str](), Counter[str]()
    gains: list[float] = []
    with ProcessPoolExecutor(arguments.workers) as pool:
        examined = pool.map(partial(examine, most_rules=arguments.rules), seeds)
        for seed, examination in zip(seeds, examined, strict=True):
            checked.update(examination.faults.keys())
            if examination.relief_gain is not None:
                gains.append(100 * examination.relief_gain)
            for name, found in examination.faults.items():
                if found:
                    failed[name] += 1
                    print(f"Seed {seed}, {name}: {'; '.join(found)}", flush=True)
            print(f"Seed {seed} is done", file=sys.stderr, flush=True)
    print("| Check | Cases | Faults |")
    for name, count in checked.items():
        print(f"| {name} | {count} | {failed[name]} |")
    print("Change of the factor by advised tip relief, %:", *(f"{g:+.1f}" for g in sorted(gains)))
    return int(bool(failed))


if __name__ == "__main__":
    sys.exit(main())
