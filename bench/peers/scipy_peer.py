"""The benchmark's problems in SciPy. Prints the least seconds of each method as JSON.

usage: scipy_peer.py cyclic N SPREAD METHOD... | dense N | bratu SIDE
"""

import json
import sys
import time

import numpy as np
from scipy import linalg, optimize, sparse
from scipy.sparse.linalg import splu

TOLERANCE = 1e-10


def fastest(run):
    times = []
    while not times or (sum(times) < 2 and len(times) < 200):
        began = time.perf_counter()
        run()
        times.append(time.perf_counter() - began)
    return min(times)


class Cyclic:
    """Hao's homotopy. Each method corrects x at the present t."""

    def __init__(self, n, spread):
        index = np.arange(n)
        self.n, self.t = n, 1.0
        self.constants = 1 + spread * np.sin(index.astype(float) ** 2)
        self.before, self.after = (index - 1) % n, (index + 1) % n
        self.columns = np.column_stack([self.before, index, self.after]).ravel()
        self.row_starts = 3 * np.arange(n + 1)

    def residual(self, x):
        return x * x + (1 - self.t) * (2 * x + 3 * x[self.before] * x[self.after] - self.constants) - self.t

    def entries(self, x):
        s = 1 - self.t
        return np.column_stack([3 * s * x[self.after], 2 * (x + s), 3 * s * x[self.before]]).ravel()

    def jacobian(self, x):
        return sparse.csr_matrix((self.entries(x), self.columns, self.row_starts), shape=(self.n, self.n))

    def full_jacobian(self, x):
        matrix = np.zeros((self.n, self.n))
        matrix[np.repeat(np.arange(self.n), 3), self.columns] = self.entries(x)
        return matrix

    def repeat(self, x, step):
        while np.linalg.norm(r := self.residual(x)) > TOLERANCE:
            x = x - step(x, r)
        return x

    def superlu(self, x):
        return self.repeat(x, lambda x, r: splu(self.jacobian(x).tocsc()).solve(r))

    def lapack(self, x):
        return self.repeat(x, lambda x, r: np.linalg.solve(self.full_jacobian(x), r))

    def descent(self, x):
        def step(x, r):
            jacobian = self.jacobian(x)
            gradient = jacobian.T @ r
            image = jacobian @ gradient
            return gradient * (gradient @ gradient / (image @ image))

        return self.repeat(x, step)

    def hybr(self, x):
        return optimize.root(self.residual, x, jac=self.full_jacobian, tol=1e-12).x

    def krylov(self, x):
        return optimize.newton_krylov(self.residual, x, f_tol=TOLERANCE, tol_norm=np.linalg.norm)

    def track(self, method):
        x = np.ones(self.n)
        for tenths in range(9, -1, -1):
            self.t = tenths / 10
            x = getattr(self, method)(x)
        assert np.linalg.norm(self.residual(x)) < 100 * TOLERANCE, method


def cyclic(n, spread, *methods):
    problem = Cyclic(int(n), float(spread))
    return {method: fastest(lambda: problem.track(method)) for method in methods}


def dense(n):
    matrix = np.sin(np.arange(int(n) ** 2, dtype=float) ** 2).reshape(int(n), -1)
    return {"lapack": fastest(lambda: linalg.lu_factor(matrix, check_finite=False))}


def bratu(side):
    side = int(side)
    line = sparse.diags([1.0, -2.0, 1.0], [-1, 0, 1], shape=(side, side)) * (side + 1) ** 2
    laplacian = sparse.kronsum(line, line, format="csc")
    u = np.zeros(side * side)

    def step(ordering):
        source = 6 * np.exp(u)
        splu((laplacian + sparse.diags(source)).tocsc(), permc_spec=ordering).solve(laplacian @ u + source)

    # The default ordering, and the one that suits a symmetric pattern: SuperLU gets the better.
    return {"superlu": min(fastest(lambda: step(ordering)) for ordering in ("COLAMD", "MMD_AT_PLUS_A"))}


print(json.dumps({"cyclic": cyclic, "dense": dense, "bratu": bratu}[sys.argv[1]](*sys.argv[2:])))
