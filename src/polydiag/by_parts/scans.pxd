cimport cython

from polydiag.machine cimport Bytes, Ints, Words

cdef int _END


@cython.final
cdef class _Table:
    cdef Words starts
    cdef Ints columns
    cdef object integers


@cython.locals(
    colors=Ints, sizes=Ints, parents=Ints, firsts=Ints, nexts=Ints, places=Ints, names=Ints,
    table=_Table, cells=list, key=list, n=int, i=int, first=int, root=int, k=Py_ssize_t,
)
cpdef connected_sets(matrices, coloring)


@cython.locals(table=_Table, totals=list, sign=int, own=int, i=int, k=Py_ssize_t)
cpdef degrees(matrix)


@cython.locals(table=_Table, seen=Bytes, queue=Ints, done=int, count=int, k=Py_ssize_t)
cpdef upstream(matrix, int cell)


cdef inline int _root(Ints parents, int color) except -1
