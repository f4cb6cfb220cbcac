"""The dominant eigenvalue and eigenvectors of non-negative matrices, and their graphs."""

from collections.abc import Callable

import numpy as np
import scipy

from lifeluck.base.arrays import Array
from lifeluck.chain.kernel import column_sums, normalised, rows_times

ITERATIVE = 150  # states above which Arnoldi iteration replaces the dense solver
# This many squarings settle most life cycles, and twice as many settle all whose second eigenvalue
# is 1e-5 or more below λ.
SQUARINGS = 10
TIED = 1e11  # A stable structure that is this sensitive belongs to a repeated eigenvalue.


def growth_rates(A: Array) -> Array:
    """Return λ, the largest real eigenvalue, for a stack of matrices (members, n, n)."""
    if A.shape[-1] > ITERATIVE:
        return right_eigenpairs(A)[0]
    return _dense_roots(A)


def right_eigenpairs(A: Array) -> tuple[Array, Array]:
    """Return λ and the stable structure w, which sums to 1, for a stack of matrices."""
    if A.shape[-1] <= ITERATIVE:
        return eigentriples(A)[:2]
    pairs = [arnoldi(matrix.dot, len(matrix)) or _dense_pair(matrix) for matrix in A]
    return np.array([root for root, _ in pairs]), np.array([vector for _, vector in pairs])


def eigentriples(A: Array) -> tuple[Array, Array, Array]:
    """Return λ, and its right and left eigenvectors w and v, each summing to 1."""
    if A.shape[-1] > ITERATIVE:
        return *right_eigenpairs(A), right_eigenpairs(A.mT)[1]
    root, right, left, settled = _by_squaring(A)
    if not settled.all():
        root[~settled], right[~settled], left[~settled] = _dense_triples(A[~settled])
    return root, right, left


@np.errstate(all="ignore")
def _by_squaring(A: Array) -> tuple[Array, Array, Array, Array]:
    """Return λ, w and v from a high power of A, which is w v, and whether it has settled."""
    power, settled = _squared(A + np.eye(A.shape[-1]) / 8)  # the same eigenvectors, no period
    if not settled.all():
        rest = ~settled
        power[rest], settled[rest] = _squared(power[rest])
    right = normalised(np.einsum("bij->bi", power))
    left = normalised(column_sums(power))
    root = np.vecdot(rows_times(left, A), right) / np.vecdot(left, right)
    return root, right, left, settled & (root > 0)


def _squared(power: Array) -> tuple[Array, Array]:
    """Square each matrix many times, and say whether the last time changed nothing."""
    for squaring in range(SQUARINGS + 1):
        if squaring % 5 == 0:
            power /= np.einsum("bii->b", power)[:, None, None]
        previous = power
        power = power @ power
    return power, (np.abs(power - previous) <= 1e-9 * power).all(axis=(1, 2))


def _dense_roots(A: Array) -> Array:
    # The Perron root has the largest real part, also where a periodic cycle ties in modulus.
    return np.maximum(np.linalg.eigvals(A).real.max(axis=-1), 0)


def _dense_triples(A: Array) -> tuple[Array, Array, Array]:
    """Find λ, w and v by inverse iteration from a flat start, which settles ties."""
    root = _dense_roots(A)
    # Where λ is 0, no stage leads back to itself: w is the dead ends, and v what nothing enters.
    right, left = (normalised(np.where(A.any(axis=axis), 0.0, 1.0)) for axis in (-2, -1))
    cyclic = root > 0
    if cyclic.any():
        A = A[cyclic]
        shift = root[cyclic, None, None] * (1 + 1e-10)
        resolvent = np.abs(np.linalg.inv(np.eye(A.shape[-1]) - A / shift))
        resolvent *= leads_to(A)  # pivoting leaves rounding where there is no path
        right[cyclic] = _settled(resolvent)
        left[cyclic] = _settled(resolvent.mT)
    return root, right, left


def _settled(resolvent: Array) -> Array:
    """Return the eigenvector by repeated products with the resolvent.

    An entry that is still shrinking is 0 in the limit. Left in, it would fake a rare fate.
    """
    vector = np.ones(resolvent.shape[:-1])
    for _ in range(7):
        previous = vector
        vector = normalised((resolvent @ vector[..., None])[..., 0])
    return normalised(np.where(vector < 0.9 * previous, 0, vector))


def _dense_pair(matrix: Array) -> tuple[float, Array]:
    root, right, _ = _dense_triples(matrix[None])
    return root[0], right[0]


def arnoldi(product: Callable[[Array], Array], n: int) -> tuple[float, Array] | None:
    """Return the dominant eigenpair of an operator, or None if the iteration does not settle."""
    scale = np.ones(n)
    for _ in range(2):
        root, vector = _scaled_eigenpair(product, scale)
        residual = np.abs(product(vector) - root * vector)
        if not residual.sum() <= 1e-11 * root:
            return None
        # Rare stages can matter to λ. If theirs are rough, go again in units of the eigenvector.
        scale = vector + 1e-14 * vector.max()
        if (residual <= 1e-11 * root * scale).all():
            break
    return root, vector


def _scaled_eigenpair(product: Callable[[Array], Array], scale: Array) -> tuple[float, Array]:
    linalg = scipy.sparse.linalg
    n = len(scale)
    operator = linalg.LinearOperator((n, n), lambda x: product(x * scale) / scale, dtype=float)
    try:
        roots, vectors = linalg.eigs(operator, 1, which="LR", v0=np.ones(n), tol=1e-14, maxiter=60)
    except linalg.ArpackError:
        return np.nan, scale
    return roots[0].real, normalised(np.abs(vectors[:, 0]) * scale)


def through_structure(A: Array, root: Array, w: Array, by_structure: Array) -> Array:
    """Solve y (λ - A) = `by_structure` with y w = 0, or return NaN where λ is repeated.

    If `by_structure` is a measure's derivative by w, its derivative by A is y wᵀ. A has the shape
    (members, 1, n, n).
    """
    bordered = root[:, None, None, None] * np.eye(A.shape[-1]) - A.mT + w[..., None, :]
    bordered[np.linalg.slogdet(bordered).sign == 0] = np.nan  # One must not stop the stack.
    y = np.linalg.solve(bordered, by_structure[..., None])[..., 0]
    size = np.abs(y).max(axis=-1, keepdims=True)
    cause = np.abs(by_structure).max(axis=-1, keepdims=True)
    return np.where(size < TIED * cause, y, np.nan)


def _walks(graph: Array, steps: int) -> Array:
    """Mark the stages that are joined by walks of one length, at least `steps`, in each graph."""
    walks = graph.astype(np.float32)
    for _ in range(max(steps - 1, 0).bit_length()):
        walks = np.minimum(walks @ walks, 1)
    return walks


def leads_to(A: Array) -> Array:
    """Return 1 in entry (i, j) if stage j is stage i or can lead to it, and else 0."""
    return _walks((A > 0) | np.eye(A.shape[-1], dtype=bool), A.shape[-1])


def irreducible(A: Array) -> Array:
    """Say whether every stage leads to every other."""
    return np.asarray(leads_to(A).all(axis=(-2, -1)))


def primitive(A: Array) -> Array:
    """Say whether some power of A is positive; Wielandt's bound says which to try."""
    return np.asarray(_walks(A > 0, (A.shape[-1] - 1) ** 2 + 1).all(axis=(-2, -1)))
