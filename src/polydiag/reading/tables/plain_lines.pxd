cimport cython

from polydiag.machine cimport Bytes, Ints, Word, Words

cdef int _LETTER, _BLANK, _DELIMITER, _LINE_END, _SPECIAL, _WORD_DIGITS


@cython.locals(block=Block)
cpdef split(lines, width, delimiter)


@cython.final
cdef class Block:
    cdef object lines, encoded
    cdef readonly Bytes text
    cdef readonly Ints starts, ends
    cdef readonly Word width, count

    @cython.locals(text=Bytes, at=int, line=int, column=int, start=int, end=int, is_last=bint)
    cdef bint _find_cells(self, Bytes kinds, bint blanks_part) except -1

    cpdef cell(self, int place)

    @cython.locals(found=Ints, line=int, place=int, number=Word)
    cpdef indices(self, int column, Word last)

    @cython.locals(found=Words, place=int)
    cpdef whole_numbers(self)

    @cython.locals(place=int, is_negative=bint, size=Word)
    cpdef integer_row(self)

    @cython.locals(
        text=Bytes, is_known=Bytes, most_digits=int, line=int, place=int, sign=int, start=int,
        point=int, end=int, shape=int, _=int, whole=Word, decimals=Word, unit=Word,
    )
    cdef _entries(self, int column, numbers)

    @cython.locals(number=Word, at=int)
    cdef inline Word _digits(self, int start, int end)
