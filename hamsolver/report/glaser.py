"""Glaser's check, set beside what the simulation found."""

from typing import TYPE_CHECKING

from hamsolver.plots.glaser import plot_condensate, plot_diagram
from hamsolver.report.galleries import Gallery
from hamsolver.report.pictures import picture
from hamsolver.report.wording import amount, listed, percent

if TYPE_CHECKING:
    from hamsolver.analysis.evidence import Evidence


def glaser_gallery(evidence: "Evidence") -> Gallery:
    title, assembly = "Glaser check, after ISO 13788", evidence.assembly
    if isinstance(check := evidence.glaser, str):
        return Gallery(title, [], f"Not made: {check}.")
    month = check.months[check.worst_month].name
    pictures = [
        picture(f"The worst month: {month}", plot_diagram(check)),
        picture("The same against depth", plot_diagram(check, to_scale=True)),
    ]
    text = "By this method nothing condenses, so it passes."
    if check.peak:
        pictures += [picture("Condensate at the end of each month", plot_condensate(check))]
        fate = f"It is gone for {percent(check.dry_share)} of the year, so it passes"
        if left := check.left.sum():
            fate = f"{amount(1000 * left)} g/m² more is left each year, so it fails"
        text = (
            f"By this method up to {amount(1000 * check.peak)} g/m² condenses, most "
            f"{assembly.at_depth(check.worst_depth).words}. {fate}."
        )
    first = next(each.layer for each in check.construction.sheets if each.layer is not None)
    if first:
        text += f" It counts {listed(part.name for part in assembly.parts[:first])} as outdoor air."
    text += (
        " The method takes monthly means of the air and fixed properties, with vapour resistances "
        "at 50 % humidity. It knows no storage, liquid flow, sun, rain or leaks, so where it "
        "differs from the simulation, the simulation has the fuller physics."
    )
    return Gallery(title, pictures, text)
