cimport cython

from polydiag.machine cimport Bytes, Ints, Word, Words

cdef int _END


@cython.final
cdef class _Table:
    cdef Words starts
    cdef Ints columns
    cdef object integers


@cython.final
cdef class _Sets:
    cdef int n
    cdef list tables
    cdef Words colors
    cdef Bytes has_peers
    cdef Ints parents, places, names

    @cython.locals(cells=Ints, count=int, i=int)
    cpdef alone(self)

    @cython.locals(table=_Table, i=int, root=int, other=int, k=Py_ssize_t)
    cpdef connect(self)

    @cython.locals(firsts=Ints, nexts=Ints, i=int, root=int, first=int, cells=list, found=dict)
    cpdef by_kind(self)

    @cython.locals(table=_Table, place=int, i=int, k=Py_ssize_t, key=list)
    cdef tuple _key(self, list cells)

    @cython.locals(color=Word, root=Word, parent=int)
    cdef inline int _root(self, int cell) except -1

    @cython.locals(sizes=Bytes, i=int)
    cdef int _mark(self) except -1


@cython.locals(table=_Table, totals=list, sign=int, own=int, i=int, k=Py_ssize_t)
cpdef degrees(matrix)


@cython.locals(table=_Table, seen=Bytes, queue=Ints, done=int, count=int, k=Py_ssize_t)
cpdef upstream(matrix, int cell)
