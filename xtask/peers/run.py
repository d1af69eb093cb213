"""Runs other packers for `cargo xtask bench --peers`.

Each line of input is a time limit and an instance, as bp-core serialises it. Each line of output
lists the peers' outcomes. A first, empty list says that the imports are done. Times cover the
packer's own work, not the conversion of the instance. The peers' packings are taken on trust.
"""

import json
import multiprocessing
import os
import sys
import time
from collections import Counter
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy
import rectpack
import seqpacker
from packingsolver import onedimensional, rectangle, rectangleguillotine

Job = dict[str, Any]
Outcome = dict[str, Any]
Peer = Callable[[], Outcome]

# A peer is stopped this many seconds after three times the limit.
GRACE = 30.0
# PackingSolver and rectpack are not tried on more items than this.
MAX_ITEMS = 200_000
# seqpacker takes one size for each piece, and keeps a table with a cell for each load.
MAX_PIECES = 100_000_000
MAX_CAPACITY = 10_000_000
# Its default, the parallel form of that, and its fastest.
SEQPACKER_METHODS = ("OBFD", "OBFDP", "NF")


def piece_count(job: Job) -> int:
    return sum(item["count"] for item in job["items"])


def run_packingsolver(module: Any, builder: Any, job: Job, limit: float) -> Outcome:
    """Adds the stock to a builder that holds the items, and solves."""
    has_choice = len(job["stock"]) > 1
    objective = module.Objective
    builder.set_objective(objective.VariableSizedBinPacking if has_choice else objective.BinPacking)
    for kind in job["stock"]:
        sides = [kind[side] for side in ("capacity", "width", "height") if side in kind]
        builder.add_bin_type(*sides, cost=kind["cost"], copies=kind["quantity"] or piece_count(job))
    instance = builder.build()
    parameters = module.OptimizeParameters()
    parameters.time_limit = limit
    parameters.verbosity_level = 0
    start = time.perf_counter()
    output = module.optimize(instance, parameters)
    seconds = time.perf_counter() - start
    solution = output.solution
    if not (solution.full() and solution.feasible()):
        return {"seconds": seconds, "failure": "no complete packing"}
    return {
        "seconds": seconds,
        "bins": solution.number_of_bins(),
        "bound": 0 if has_choice else max(output.bin_packing_bound, 0),
        "proved": output.is_proven_optimal(),
        "cost": round(solution.cost()) if has_choice else None,
    }


def packingsolver_1d(job: Job, limit: float) -> Outcome:
    counts: Counter[int] = Counter()
    for item in job["items"]:
        counts[item["size"]] += item["count"]
    builder = onedimensional.InstanceBuilder()
    for size, count in counts.items():
        builder.add_item_type(size, copies=count)
    return run_packingsolver(onedimensional, builder, job, limit)


def packingsolver_2d(job: Job, limit: float) -> Outcome:
    module: Any = rectangle if job["cuts"] == "Free" else rectangleguillotine
    builder = module.InstanceBuilder()
    if module is rectangleguillotine:
        builder.set_number_of_stages_unlimited()
        builder.set_first_stage_orientation(module.CutOrientation.Any)
    for item in job["items"]:
        oriented = not item["rotatable"]
        builder.add_item_type(
            item["width"], item["height"], copies=item["count"], oriented=oriented
        )
    return run_packingsolver(module, builder, job, limit)


def run_seqpacker(job: Job, method: str) -> Outcome:
    sizes = numpy.array([item["size"] for item in job["items"]], dtype=numpy.int64)
    pieces = numpy.repeat(sizes, [item["count"] for item in job["items"]])
    packer = seqpacker.Packer(job["stock"][0]["capacity"], method.lower())
    start = time.perf_counter()
    _, boundaries = packer.pack_flat(pieces)
    return {"seconds": time.perf_counter() - start, "bins": len(boundaries) + 1}


def run_rectpack(job: Job) -> Outcome:
    """Its defaults, or one of its guillotine methods. It turns all pieces or none."""
    method = rectpack.MaxRectsBssf if job["cuts"] == "Free" else rectpack.GuillotineBssfSas
    rotation = all(item["rotatable"] for item in job["items"])
    packer = rectpack.newPacker(pack_algo=method, rotation=rotation)
    for item in job["items"]:
        for _ in range(item["count"]):
            packer.add_rect(item["width"], item["height"])
    packer.add_bin(job["stock"][0]["width"], job["stock"][0]["height"], count=float("inf"))
    start = time.perf_counter()
    packer.pack()
    seconds = time.perf_counter() - start
    if len(packer.rect_list()) < piece_count(job):
        return {"seconds": seconds, "failure": "no complete packing"}
    return {"seconds": seconds, "bins": len(packer)}


def peers_for(dimension: str, job: Job, limit: float) -> dict[str, Peer]:
    """The peers that can honour the job's rules and take its size."""
    peers: dict[str, Peer] = {}
    if job["max_items"] or job.get("fixed_bins") or isinstance(job.get("cuts"), dict):
        return peers
    [first, *others] = job["stock"]
    is_classic = not others and first["quantity"] is None
    if len(job["items"]) <= MAX_ITEMS:
        solve = packingsolver_1d if dimension == "OneD" else packingsolver_2d
        peers["PackingSolver"] = partial(solve, job, limit)
    if is_classic and dimension == "TwoD":
        if piece_count(job) <= MAX_ITEMS:
            peers["rectpack"] = partial(run_rectpack, job)
    elif is_classic and piece_count(job) <= MAX_PIECES and first["capacity"] <= MAX_CAPACITY:
        for method in SEQPACKER_METHODS:
            peers[f"seqpacker {method}"] = partial(run_seqpacker, job, method)
    return peers


def isolated(peer: Peer, patience: float) -> Outcome:
    """Runs a peer in a process of its own, because it may abort or never return."""
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)

    def work() -> None:
        # Standard output carries the answers, so nothing else may write to it.
        os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
        sender.send(peer())

    process = context.Process(target=work)
    start = time.perf_counter()
    process.start()
    sender.close()
    try:
        outcome: Outcome = receiver.recv() if receiver.poll(patience) else {"failure": "stopped"}
    except EOFError:
        outcome = {"failure": "aborted"}
    outcome.setdefault("seconds", time.perf_counter() - start)
    process.kill()
    process.join()
    return outcome


def main() -> None:
    print("[]", flush=True)
    for line in sys.stdin:
        request = json.loads(line)
        limit = request["time_limit"]
        [(dimension, job)] = request["instance"].items()
        outcomes = [
            {"solver": name, **isolated(peer, 3 * limit + GRACE)}
            for name, peer in peers_for(dimension, job, limit).items()
        ]
        print(json.dumps(outcomes), flush=True)


if __name__ == "__main__":
    main()
