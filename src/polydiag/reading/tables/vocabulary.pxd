cimport cython

from polydiag.machine cimport Bytes, Ints, Word, Words

cdef Word _LOW_BITS
cdef int _AHEAD


@cython.final
cdef class Vocabulary:
    cdef object text_buffer, starts_buffer
    cdef Bytes text, given
    cdef Words starts, slots
    cdef int count, fetched

    cpdef number(self, name)

    @cython.locals(
        starts=Ints, ends=Ints, found=Ints,
        width=int, count=int, line=int, k=int, place=int, at=int,
    )
    cpdef numbers(self, block, Ints columns)

    @cython.locals(hashed=Word, at=int)
    cdef inline int _hash(self, int start, int end) except -1

    @cython.locals(mask=Word, number=Word, k=int)
    cdef _fetch(self, Ints hashes, int first, int last)

    @cython.locals(mask=Word, slot=Word, free=Word, number=int, at=int)
    cdef inline int _number(self, int start, int end, Word hashed) except -1

    @cython.locals(shift=Word)
    cdef inline bint _is_named(self, int number, int start, int end) except -1

    @cython.locals(old=Words, mask=Word, slot=Word, k=Py_ssize_t)
    cdef int _reserve(self, Word names, Word size) except -1
