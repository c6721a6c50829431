cimport cython

from polydiag.machine cimport Bytes, Ints, Word, Words

cdef int _ZERO, _IDLE, _FED, _ALONE, _BETWEEN_CHECKS


@cython.locals(partition=_SignedPartition)
cpdef refine(transposes, coloring)


@cython.final
cdef class _Outputs:
    cdef Words starts, words
    cdef Ints columns
    cdef list wide


@cython.final
cdef class _SignedPartition:
    cdef object labels
    cdef Words label, input
    cdef Ints cells, place, start, end, fed, moved, pending
    cdef Bytes state, is_pending
    cdef int dimension, fed_count, pending_count
    cdef Word work, random

    @cython.locals(cell=int, k=int)
    cdef int _arrange(self, int n) except -1

    @cython.locals(k=int, first=int, last=int, outputs=_Outputs)
    cdef int refine(self, list matrices) except -1

    @cython.locals(place=int, j=int, sign=int, entry=Py_ssize_t)
    cdef int _feed(self, _Outputs outputs, int first, int last) except -1

    @cython.locals(place=int, i=int, j=int, entry=Py_ssize_t)
    cdef int _feed_wide(self, _Outputs outputs, list values, int first, int last) except -1

    cdef inline int _add(self, int cell, Word value) except -1

    cdef inline int _spend(self, Word work) except -1

    @cython.locals(count=int, index=int, cell=int, k=int)
    cdef int _split(self) except -1

    @cython.locals(
        first=int, last=int, must_try_all=bint, spared=int, new=int, end=int, place=int, cell=int
    )
    cdef int _divide(self, int k) except -1

    @cython.locals(pivot=Word, value=Word, low=int, place=int, high=int)
    cdef int _sort(self, int first, int last) except -1

    @cython.locals(end=int)
    cdef inline int _end_of_run(self, int first, int last) except -1

    @cython.locals(a=int, b=int)
    cdef inline int _swap(self, int place, int other) except -1

    cdef inline int _mark_if_alone(self, int k) except -1

    cdef inline int _postpone(self, int k) except -1
