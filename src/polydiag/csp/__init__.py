"""A constraint model that names no solver, and the protocol of the back ends that enumerate it.

`polydiag.build_model` makes a `Model` of a network, and `polydiag.solve_model` lists its solutions.
In the source, read `builder` first.
"""

from polydiag.csp.backend import Backend, Check, Report
from polydiag.csp.model import Form, Model
from polydiag.csp.problem import Implication, Linear, Maximum, Sum, Variable

__all__ = [
    "Backend",
    "Check",
    "Form",
    "Implication",
    "Linear",
    "Maximum",
    "Model",
    "Report",
    "Sum",
    "Variable",
]
