"""The benchmark's command line."""

import argparse
import math
import shutil
from pathlib import Path

from peers import PEERS, WINNER, WINNER_OPTION
from settings import Settings
from suites import SUITES

ROOT = Path(__file__).resolve().parents[2]
OURS = ["misconv", "misolve", "mischeck", "scan"]
PEER_OPTIONS = {name: peer.option for name, peer in PEERS.items()} | {WINNER: WINNER_OPTION}
MEASURED = ["misconv", "misolve", "scan", "checkset", "fio", *PEER_OPTIONS]
GROUPS = {"ours": {"misconv", "misolve", "scan", "checkset", "fio"}, "peers": set(PEER_OPTIONS)}


def absolute(text: str) -> Path:
    return Path(text).resolve()


def executable(text: str) -> Path:
    if not (found := shutil.which(text)):
        raise argparse.ArgumentTypeError(f"{text} is not an executable")
    return absolute(found)


def positive(text: str) -> float:
    if not float(text) > 0:
        raise argparse.ArgumentTypeError(f"{text} is not above 0")
    return float(text)


def count(text: str) -> int:
    positive(text)
    return int(text)


def names(text: str) -> frozenset[str]:
    return frozenset(text.split(","))


def programs(text: str, *others: str) -> frozenset[str]:
    known = [*GROUPS, *MEASURED, *others]
    if unknown := names(text).difference(known):
        raise argparse.ArgumentTypeError(f"{min(unknown)} is none of {', '.join(known)}")
    return frozenset(program for name in names(text) for program in GROUPS.get(name, {name}))


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        description="Measures misolve beside its goals and its peers, and prints Markdown tables.\n"
                    "@FILE reads further arguments from FILE, one a line.",
        epilog="suites:\n" + "\n".join(f"  {name:10}{suite.__doc__}" for name, suite in SUITES.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter, fromfile_prefix_chars="@")
    parser.add_argument("suites", nargs="+", choices=["all", *SUITES], metavar="SUITE",
                        help="all, or those listed below")

    add = parser.add_argument_group("places").add_argument
    add("--graphs", type=absolute, required=True, metavar="DIR", help="the public graphs and their INDEX.tsv")
    add("--work", type=absolute, required=True, metavar="DIR", help="for results, inputs and plots")
    add("--stand-ins", type=absolute, metavar="DIR", help="generated dumps (default: in the work folder)")
    add("--build", type=absolute, default=ROOT / "build", metavar="DIR", help="misolve's build folder")
    for option in "checkset", "standin", *dict.fromkeys(PEER_OPTIONS.values()):
        add(f"--{option}", dest=option, type=executable, metavar="PATH", required=option == "checkset")

    add = parser.add_argument_group("what to run").add_argument
    add("--plan", action="store_true", help="only estimate how long the suites take")
    add("--tables", action="store_true", help="only print what has been measured")
    add("--graph", type=names, default=frozenset(), metavar="NAME,...", help="only these graphs")
    add("--only", type=programs, default=frozenset(), metavar="PROGRAM,...",
        help="run only these: ours, peers, or names such as misolve and NearLinear")
    add("--redo", type=lambda text: programs(text, "failed", "disturbed"), default=frozenset(),
        metavar="PROGRAM,...", help="measure these again; or failed runs, or disturbed runs of peers")
    add("--seeds", type=count, default=Settings.seeds, metavar="N", help="runs of each job (%(default)s)")
    add("--repeat-under", type=float, default=Settings.repeat_under, metavar="SECONDS",
        help="repeat only jobs whose first run took less (%(default)s)")
    add("--time-scale", type=positive, default=Settings.time_scale, metavar="FACTOR",
        help="multiplies misolve's time limits, but not the peers'")
    add("--jobs", type=count, default=Settings.jobs, metavar="N",
        help="one-thread runs on public graphs at a time (%(default)s)")
    add("--minutes", type=positive, default=math.inf, metavar="N", help="start no run after this long")
    add("--large", default=Settings.large, choices=["web3", "web8", "web32", "web325"],
        help="the large suite's graph (%(default)s)")
    return parser


def settings_from(options: argparse.Namespace) -> Settings:
    paths = {name: shutil.which(name, path=f"{options.build}/bin:{options.build}/bench") for name in OURS}
    paths |= {"fio": shutil.which("fio"), "checkset": options.checkset, "standin": options.standin}
    paths |= {name: getattr(options, option) for name, option in PEER_OPTIONS.items()}
    return Settings(
        graphs=options.graphs, work=options.work, stand_ins=options.stand_ins or options.work / "stand-ins",
        programs={name: Path(path) for name, path in paths.items() if path and not options.tables},
        large=options.large, seeds=options.seeds, repeat_under=options.repeat_under,
        time_scale=options.time_scale, jobs=options.jobs, only_graphs=options.graph,
        only_programs=options.only, redo=options.redo)
