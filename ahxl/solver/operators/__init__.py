"""The operators of the search, a file to each method. docs/search.md says what each is for."""

from ahxl.solver.operators.annealing import FineAnnealing, HolidayAnnealing
from ahxl.solver.operators.branch_and_bound import BranchAndBound
from ahxl.solver.operators.column_generation import ColumnGeneration
from ahxl.solver.operators.holiday_branching import HolidayBranching
from ahxl.solver.operators.lagrangian_bound import LagrangianBound
from ahxl.solver.operators.local_search import LocalSearch
from ahxl.solver.operators.operator import Operator
from ahxl.solver.operators.relaxations import CrewRelaxation, SplitRelaxation

OPERATORS: tuple[type[Operator], ...] = (
    LocalSearch,
    HolidayAnnealing,
    FineAnnealing,
    LagrangianBound,
    HolidayBranching,
    CrewRelaxation,
    SplitRelaxation,
    ColumnGeneration,
    BranchAndBound,
)
