cimport cython

from polydiag.machine cimport Ints, Word, Words


@cython.locals(words=Words, room=Word, k=Py_ssize_t)
cpdef compact(values)


@cython.locals(total_words=Words, words=Words, k=Py_ssize_t)
cpdef add_at(totals, Words slots, values, int sign)


@cython.locals(rows=Words, i=int, k=Py_ssize_t)
cpdef row_sums(Words starts, values)


@cython.locals(
    ends=Words, rows=Ints, slots=Words,
    n=int, count=Py_ssize_t, i=int, j=int, k=Py_ssize_t,
)
cpdef transposed(Words starts, Ints columns, values)


@cython.locals(
    ends=Words, kept=Ints, slots=Words, diagonals=Words,
    n=int, count=Py_ssize_t, i=int, k=Py_ssize_t,
    diagonal=Py_ssize_t, left=Py_ssize_t, right=Py_ssize_t,
)
cpdef laplacian(Words starts, Ints columns, values)


@cython.locals(
    old_starts=Words, old_columns=Ints, ends=Words, kept=Ints, slots=Words,
    count=Py_ssize_t, i=int, k=Py_ssize_t,
)
cpdef without_zeros(starts, columns, values)
