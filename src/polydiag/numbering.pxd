cimport cython

from polydiag.machine cimport Bytes, Ints, Word, Words


@cython.locals(keys=Words, others=Words, base=Word, cell=Py_ssize_t)
cpdef paired(first, second)


@cython.locals(
    slots=Ints, size_of=Words, count=int, cell=Py_ssize_t, label=Word,
    size=Word, unused_bits=Word, slot=Word, mask=Word,
)
cdef _renumber(Words labels)


@cython.locals(least=int, largest=int, color=int)
cpdef extremes(colors)


@cython.locals(characters=Bytes, at=Py_ssize_t, color=int, rest=size_t)
cpdef spelled(colors)
