cimport cython

from polydiag.machine cimport Bytes, Ints, Word, Words

cdef int _RADIX_BITS, _RADIX


@cython.final
cdef class Layout:
    cdef readonly object starts, columns, slots, across

    @cython.locals(ends=Words, i=Word, j=Word, k=Word)
    cdef _deal(self, Words keys, Ints sources, Ints targets, bint mirrored)

    @cython.locals(
        starts=Words, columns=Ints, slots=Words, across=Words,
        count=Word, i=Word, j=Word, first=Word, last=Word, at=Word, turn=Word,
    )
    cdef _merge(self, Words keys)


@cython.locals(gap=Word, start=Word, at=Word, key=Word)
cdef int _sort(Words keys, Word first, Word last) except -1


@cython.final
cdef class Sums:
    cdef object layout, totals
    cdef Bytes is_given
    cdef readonly Py_ssize_t repeats, first_repeat

    @cython.locals(seconds=Words, k=Py_ssize_t)
    cdef _mark(self, Words slots, Words across, Bytes both_ways)

    @cython.locals(slots=Words, across=Words, k=Py_ssize_t)
    cpdef lone(self)


@cython.locals(count=Py_ssize_t, k=Py_ssize_t)
cpdef occurrences(Ints cells, int cell)


@cython.locals(k=Py_ssize_t)
cpdef move(Ints cells, Ints places)


@cython.locals(
    order=Ints, sorted_order=Ints, starts=Ints, distinct=Words, places=Ints, bits=Word,
    n=int, shift=int, k=int, digit=int, count=int,
)
cpdef ranked(Words numbers)
