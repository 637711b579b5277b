"""A rectifier that may have a front end. Its valves and load are worked out on the source that they see."""

from dataclasses import replace
from typing import TypeVar

from spicebench.case.rectifier import RectifierCase, SuppliedCase
from spicebench.theory.sheet import Assumption, Sheet
from spicebench.topologies.families.rectifier.base import Rectifier
from spicebench.topologies.families.rectifier.diagram import rectifier_diagram
from spicebench.topologies.families.rectifier.stage import Stage
from spicebench.topologies.families.supplied.front_end import FrontEnd
from spicebench.topologies.families.supplied.stage import FrontStage
from spicebench.topologies.families.supplied.textbook import FRONT_ASSUMPTIONS, front_breach, front_methods
from spicebench.topologies.schematic.diagram import Diagram
from spicebench.waveforms.record import Waveforms

S = TypeVar("S", bound=SuppliedCase)


class SuppliedRectifier(Rectifier[S]):
    def front_end(self, case: S) -> FrontEnd | None:
        return FrontEnd(case, self.wiring(case)) if case.source.filter or case.source.transformer else None

    def stage(self, case: S) -> Stage:
        front = self.front_end(case)
        if front is None:
            return super().stage(case)
        wiring = replace(front.wiring, filtered=case.source.filter is not None)
        return FrontStage(case.with_values({"source": front.seen_by_valves()}), wiring, front)

    def in_formulas(self, case: S) -> RectifierCase:
        front = self.front_end(case)
        return case.with_values({"source": front.seen_by_valves(stiff_filter=True)}) if front else case

    def textbook(self, case: S) -> list[Sheet]:
        front = self.front_end(case)
        if front and (converter := self.converter(case)):
            return front_methods(front, self.in_formulas(case), converter)
        return super().textbook(case)

    def breach(self, case: S, assumption: Assumption, waves: Waveforms) -> str | None:
        if assumption in FRONT_ASSUMPTIONS and (front := self.front_end(case)):
            return front_breach(front, assumption, waves)
        return super().breach(case, assumption, waves)

    def diagram(self, case: S) -> Diagram | None:
        front = self.front_end(case)
        return rectifier_diagram(case, self.wiring(case), front.feed if front else None)
