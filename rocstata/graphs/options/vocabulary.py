"""Stata's graph options that are not drawn here.

Knowing them tells an option that deserves a warning from a slip such as `hanly`, which is an error.
"""

from rocstata.syntax.options import Option, TypedOption

_FOR_EACH_AXIS = "TIck MTIck MLAbel AXis VARLABel VARFormat COMmon OVERHANGs"
_OTHERS = """
    TLAbel TTIck TMLAbel TMTIck TSCale TTItle TLIne TTEXT ZLAbel ZSCale ZTItle CLEGend PLEGend
    play PCYCle draw COPYSCHeme REFSCHeme FXSIZe FYSIZe ISCale ALTSHRink IMargin HOLes COMmonscheme
    PSTYle MSTYle MLSTYle MLPattern MLAlign MSAngle MLABSTYle MLABVposition MLABGap MLABTextstyle MLABFormat
    LSTYle LAlign CLSTYle CMISsing sort JITTER JITTERSEED ASTYle FIntensity HORizontal VERTical base
    ALColor ALWidth ALPattern ALSTYle BSTYle BLSTYle NODROPBase DROPLines atobs BARWidth
    COLORVar COLORDiscrete COLORCuts COLORLevels COLORList below NORESCALing
"""
_UNDRAWN = [
    Option(spelling, "")
    for spelling in (
        *(axis + ending for axis in "XY" for ending in _FOR_EACH_AXIS.split()),
        *(f"{side}{ring}title" for side in "TBLR" for ring in "12"),
        *_OTHERS.split(),
    )
]


def is_statas(typed: TypedOption) -> bool:
    return len(typed.name) > 1 and any(option.full_name(typed.name) for option in _UNDRAWN)
