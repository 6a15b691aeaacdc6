"""What rocstata has instead of some of the commands that it passes over."""

ALTERNATIVES = {
    "calibrationbelt": "For a smooth calibration curve with its band, use rocvalidate with the option calibration.",
    **dict.fromkeys(
        ("nri", "nri1", "nri2", "nri3", "idi"),
        "To see what a new marker adds, give rocvalidate the risks of both models: it compares their areas, Brier "
        "scores and decision curves. To test the marker, use lrtest.",
    ),
    **dict.fromkeys(
        ("crossfold", "kfoldclass"),
        "To cross-validate a model, fit it and use rocvalidate with the option folds().",
    ),
    "stroccurve": "For a time-dependent ROC curve and its area, use roctime.",
    "stdca": "For a decision curve of a time to an event, use rocvalidate with the options at() and decision.",
}
