"""One measurement. Its fields are its identity: suites that ask for equal jobs share one run."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, fields
from pathlib import Path

from catalog import Graph
from inputs import Inputs
from results import Result

# Only for estimates and for giving up on a run; no table uses it.
ROUGH_ARCS_PER_SECOND = 130e6


def rough_pass(graph: Graph) -> float:
    return graph.arcs / ROUGH_ARCS_PER_SECOND


@dataclass(frozen=True)
class Job(ABC):
    graph: Graph

    @property
    def key(self) -> str:
        chosen = [f"{field.name}={getattr(self, field.name)}" for field in fields(self)
                  if getattr(self, field.name) != field.default]
        return " ".join([type(self).__name__, *chosen])

    @property
    @abstractmethod
    def program(self) -> str:
        """The name of what is measured."""

    @property
    def stage(self) -> int:
        """Lower stages run first: other jobs take their goals, limits or inputs from stage 0."""
        return 1

    @property
    def may_share_machine(self) -> bool:
        return False

    def was_disturbed(self, result: Result) -> bool:
        """Whether the result shows that something else had the machine too."""
        return False

    def duration(self) -> tuple[float, float]:
        """Roughly the fewest and the most seconds that it takes."""
        return rough_pass(self.graph), rough_pass(self.graph)

    @abstractmethod
    def run(self, inputs: Inputs, folder: Path) -> Result:
        """`folder` is empty, and is removed afterwards."""
