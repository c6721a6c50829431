cimport cython

from polydiag.machine cimport Bytes, Ints, Word, Words

cdef Word _LARGEST_WORD


@cython.locals(words=Words, k=Py_ssize_t)
cpdef as_words(integers)


@cython.locals(keys=Words, others=Words, base=Word, cell=Py_ssize_t)
cpdef paired(first, second)


@cython.locals(
    labels=Words, slots=Ints, size_of=Words, count=int, cell=Py_ssize_t, label=Word,
    size=Word, unused_bits=Word, slot=Word, mask=Word,
)
cpdef renumber(words)


@cython.locals(least=int, largest=int, color=int)
cpdef extremes(colors)


@cython.locals(words=Words, characters=Bytes, at=Py_ssize_t, cell=Py_ssize_t, rest=size_t)
cpdef spelled(colors)
