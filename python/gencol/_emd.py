"""emd and emd2, with the arguments and results of POT (Flamary et al., JMLR 2021)."""

from __future__ import annotations

import math
import sys
from typing import Any, Literal, Optional, Tuple, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import Problem, floats, is_sparse, real_array
from ._child import Message, call
from ._result import Floats, NotOptimalError, result_of

_OPTIMAL = 1  # POT's result_code


@overload
def emd(a: ArrayLike, b: ArrayLike, M: Any, numItermax: int = ..., log: Literal[False] = ..., center_dual: bool = ...,
        numThreads: int | str = ..., check_marginals: bool = ...) -> NDArray[Any]: ...


@overload
def emd(a: ArrayLike, b: ArrayLike, M: Any, numItermax: int = ..., log: bool = ..., center_dual: bool = ...,
        numThreads: int | str = ..., check_marginals: bool = ...) -> Any: ...


def emd(a: ArrayLike, b: ArrayLike, M: Any, numItermax: int = 100000, log: bool = False, center_dual: bool = True,
        numThreads: int | str = "max", check_marginals: bool = True) -> Any:
    """Returns the optimal plan from the masses a to the masses b under the costs M.

    An empty a or b stands for equal masses of total 1. The totals must be equal; without check_marginals, b is scaled
    to that of a. inf forbids a pair. So does a missing entry of a SciPy sparse M, for which the plan is sparse too.
    With log, it returns the plan and a dict with cost, the potentials u and v, warning and result_code.

    numItermax has no effect: the answer is proven optimal, or NotOptimalError is raised.
    """
    transport = _Transport(a, b, M, numThreads, check_marginals)
    if transport.b.ndim != 1:
        raise ValueError(f"b has the shape {transport.b.shape}; only emd2 takes several columns")
    reply, kept = transport.solve(transport.b, potentials=log)
    plan = transport.plan(reply, kept)
    if not log:
        return plan
    return plan, {"cost": transport.cost(reply), **transport.log(reply, transport.b, center_dual)}


def emd2(a: ArrayLike, b: ArrayLike, M: Any, processes: int = 1, numItermax: int = 100000, log: bool = False,
         return_matrix: bool = False, center_dual: bool = True, numThreads: int | str = "max",
         check_marginals: bool = True) -> Any:
    """Returns the cost of the optimal plan, for the arguments of emd.

    With log or return_matrix, it returns [cost, dict]. The dict has u, v, warning and result_code, and with
    return_matrix the plan G. If b is a matrix, it returns a list with such an answer for each column.
    processes and numItermax have no effect.
    """
    transport = _Transport(a, b, M, numThreads, check_marginals)

    def answer(masses: Floats) -> Any:
        wants_log = log or return_matrix
        reply, kept = transport.solve(masses, potentials=wants_log, brief=not wants_log)
        if not wants_log:
            return transport.cost(reply)
        details = transport.log(reply, masses, center_dual)
        if return_matrix:
            details["G"] = transport.plan(reply, kept)
        return [transport.cost(reply), details]

    if transport.b.ndim == 1:
        return answer(transport.b)
    return [answer(column) for column in transport.b.T]


# The rows and the columns of M that were sent, or None for all.
_Kept = Optional[Tuple[NDArray[np.intp], NDArray[np.intp]]]


class _Transport:
    """The arguments of a call, and the way back from the child's total of 1 to that of a."""

    def __init__(self, a: ArrayLike, b: ArrayLike, M: Any, threads: int | str, check_marginals: bool) -> None:
        self.sparse = is_sparse(M)
        self.M = M if self.sparse else real_array(M, "M")
        if len(self.M.shape) != 2 or 0 in self.M.shape:
            raise ValueError(f"M has the shape {self.M.shape}; it must be a matrix, and not empty")
        rows, columns = self.M.shape
        given_a, given_b = real_array(a, "a"), real_array(b, "b")
        self.a = np.full(rows, 1 / rows) if given_a.shape == (0,) else floats(given_a, "a")
        self.b = np.full(columns, 1 / columns) if given_b.shape == (0,) else floats(given_b, "b")
        if self.a.shape != (rows,) or self.b.shape[:1] != (columns,) or self.b.ndim > 2:
            raise ValueError(f"M has the shape {self.M.shape}, which does not fit a of shape {given_a.shape} "
                             f"and b of shape {given_b.shape}")
        self.total = float(self.a.sum())
        if self.total == math.inf:
            raise ValueError("the total of a is infinite; masses must be finite, and so must their sum")
        # Results have the type of the first argument that is not empty, as in POT. But integers would truncate them.
        dtype = (given_a if given_a.size else given_b if given_b.size else self.M).dtype
        self.dtype = dtype if dtype.kind == "f" else np.dtype(np.float64)
        self.options: dict[str, Any] = {} if check_marginals else {"normalize": True}
        if isinstance(threads, (int, np.integer)):
            self.options["threads"] = int(threads)
        elif threads != "max":
            raise ValueError(f"numThreads is {threads!r}; it must be a number of threads, or 'max'")

    def solve(self, b: Floats, potentials: bool, brief: bool = False) -> tuple[Message, _Kept]:
        """Unless their potentials are asked for, it saves the time to send the costs of empty points."""
        occupied = np.count_nonzero(self.a) * np.count_nonzero(b)
        if not (potentials or self.sparse) and 0 < occupied < len(self.a) * len(b) / 2:
            rows, columns = self.a.nonzero()[0], b.nonzero()[0]
            try:
                return self._send(self.a[rows], b[columns], self.M[rows[:, None], columns], brief), (rows, columns)
            except (ValueError, NotOptimalError):
                pass  # it comes again below, with the user's own indices
        return self._send(self.a, b, self.M, brief), None

    def _send(self, a: Floats, b: Floats, M: Any, brief: bool) -> Message:
        problem = Problem()
        problem.set_costs(M, "M")
        problem.add_marginal(len(a), a, "a")
        problem.add_marginal(len(b), b, "b")
        reply = call({"do": "emd", "options": self.options, "brief": brief, **problem.body}, problem.arrays)
        if "optimum" not in reply.body:
            raise NotOptimalError(result_of(reply))
        return reply

    def cost(self, reply: Message) -> float:
        return float(reply.body["optimum"]) * self.total

    def plan(self, reply: Message, kept: _Kept) -> Any:
        indices, masses = (reply.arrays[n] for n in reply.body["plan"])
        rows, columns = indices.T
        if kept is not None:
            rows, columns = kept[0][rows], kept[1][columns]
        masses = (masses * self.total).astype(self.dtype)
        if self.sparse:
            masses = masses.astype(np.promote_types(self.dtype, np.float32))  # SciPy has no float16
            sparse = sys.modules["scipy.sparse"]
            coo = sparse.coo_array if type(self.M).__name__.endswith("_array") else sparse.coo_matrix
            return coo((masses, (rows, columns)), shape=self.M.shape)
        dense = np.zeros(self.M.shape, self.dtype)
        np.add.at(dense, (rows, columns), masses)
        return dense

    def log(self, reply: Message, b: Floats, center: bool) -> dict[str, Any]:
        u, v = (reply.arrays[n] for n in reply.body["potentials"])
        if center:  # both sides then have the same share of the cost
            shift = (b @ v / b.sum() - self.a @ u / self.total) / 2
            u, v = u + shift, v - shift
        return {"u": u.astype(self.dtype), "v": v.astype(self.dtype), "warning": None, "result_code": _OPTIMAL}
