"""Choosing the graph by the type of the result."""

from rocstata.core.models.binary_diagnostics import CutoffCurves
from rocstata.errors import StataError
from rocstata.graphs.description import Picture
from rocstata.graphs.subjects.additions import additions_graph
from rocstata.graphs.subjects.common import Request
from rocstata.graphs.subjects.cutoffs import cutoff_graph
from rocstata.graphs.subjects.over_time import areas_over_time_graph, timed_curves_graph
from rocstata.graphs.subjects.placement import roccurve_graph, rocreg_graph
from rocstata.graphs.subjects.rocreport import rocreport_graph
from rocstata.graphs.subjects.tabulated import comparison_graph, rocfit_graph, roctab_graph
from rocstata.graphs.subjects.validation import validation_figure
from rocstata.graphs.subjects.validation_addons import (
    calibration_graph,
    decision_graph,
    fold_graph,
    lowess_graph,
)
from rocstata.results.additions import RoctabAdditions
from rocstata.results.curves import PepeCurves, RocregCurves
from rocstata.results.roccomp import ComparedAreas
from rocstata.results.rocfit import RocfitResult
from rocstata.results.rocreport import RocreportResult
from rocstata.results.roctab import RoctabResult
from rocstata.results.roctime import AreasOverTime, CurvesAtTimes
from rocstata.results.validation import ValidationCurves
from rocstata.results.validation_addons import CalibrationPlot, DecisionCurves, FoldCurves, LowessFit


def describe(subject: object, request: Request) -> Picture:
    match subject:
        case RoctabResult():
            return roctab_graph(subject, request)
        case RoctabAdditions():
            return additions_graph(subject, request)
        case RocreportResult():
            return rocreport_graph(subject, request)
        case RocfitResult():
            return rocfit_graph(subject, request)
        case ComparedAreas():
            return comparison_graph(subject, request)
        case RocregCurves():
            return rocreg_graph(subject, request)
        case PepeCurves():
            return roccurve_graph(subject, request)
        case CutoffCurves():
            return cutoff_graph(subject)
        case ValidationCurves():
            return validation_figure(subject, request)
        case LowessFit():
            return lowess_graph(subject)
        case CalibrationPlot():
            return calibration_graph(subject)
        case DecisionCurves():
            return decision_graph(subject)
        case FoldCurves():
            return fold_graph(subject, request)
        case CurvesAtTimes():
            return timed_curves_graph(subject, request)
        case AreasOverTime():
            return areas_over_time_graph(subject, request)
    raise StataError("the last analysis has no graph")
