"""The command of a measure that has none of its own: a flag for each option, and a field for each figure."""

import argparse
from dataclasses import dataclass

from stepreach.engine.analysing import Analysed
from stepreach.engine.declaration import Measure
from stepreach.storage.recording.imports import analysis_of
from stepreach.storage.wording import figure_label, figure_text, has_wording, say
from stepreach.views.terminal.files.batch import Answer, add_file_arguments, measure_files
from stepreach.views.terminal.files.option_flags import add_option_flag, flag_of


@dataclass(frozen=True)
class FiguresCommand:
    measure: Measure

    def add_arguments(self, parser: argparse.ArgumentParser) -> None:
        add_file_arguments(parser)
        for option in analysis_of(self.measure.kind).options:
            key = f"{self.measure.kind}.flag.{flag_of(option)}"
            add_option_flag(parser, option, say(key) if has_wording(key) else None)

    def run(self, arguments: argparse.Namespace) -> int:
        return measure_files(arguments, self.measure.kind, self._answer)

    def _answer(self, analysed: Analysed) -> Answer:
        measure, figures = self.measure, analysed.measurement.figures
        fields = {figure.key: figures.get(figure.key) for figure in measure.figures}
        return Answer(
            fields, figure_lines(measure, analysed), (*analysed.measurement.warnings, *measure.why_withheld(figures))
        )


def figure_lines(measure: Measure, analysed: Analysed) -> list[str]:
    """The headline, and each other figure that can be told."""
    return [
        say("batch.figure", label=figure_label(figure.key), value=figure_text(figure, value))
        for figure in measure.figures
        if (value := figure.told(analysed.measurement.figures)) is not None or figure is measure.headline
    ]
