# Linear algebra modulo a prime below 2^15. The loops are written in 16-bit steps, which compilers
# turn into the vector instructions that every 64-bit processor has.

cdef enum:
    P = 32749
    LANES = 8  # all rows are padded to a multiple of this

PRIME = P

ctypedef uint16_t Residue

cdef extern from *:
    ctypedef Residue* Row "uint16_t* __restrict"  # a row that no other argument overlaps

cdef vector[Residue] INVERSE


cdef int tabulate_inverses() except -1:
    cdef int value
    if INVERSE.empty():
        INVERSE.resize(P, 1)
        for value in range(2, P):
            INVERSE[value] = (P - P // value) * INVERSE[P % value] % P
    return 0


cdef inline int padded(int length) noexcept nogil:
    return (length + LANES - 1) // LANES * LANES


cdef inline Residue reduced(Residue value) noexcept nogil:
    """A value below 2P, modulo P."""
    cdef int16_t less = <int16_t>(value - P)
    return <Residue>(less + ((less >> 15) & P))


cdef inline Residue negated(Residue value) noexcept nogil:
    return P - value if value else 0


cdef inline void add_multiple(Row target, Row source, Residue factor, int length) noexcept nogil:
    """target += factor * source, by Shoup's multiplication."""
    cdef Residue ratio = (<uint32_t>factor << 16) // P
    cdef Residue quotient
    cdef int i
    for i in range(length & -LANES):
        quotient = (<uint32_t>source[i] * ratio) >> 16
        target[i] = reduced(target[i] + reduced(<Residue>(source[i] * factor - quotient * P)))


cdef inline Residue dot(const Residue* a, const Residue* b, int length) noexcept nogil:
    cdef uint32_t low = 0, high = 0
    cdef int i
    for i in range(length & -LANES):
        low += <Residue>(a[i] * b[i])
        high += <Residue>((<uint32_t>a[i] * b[i]) >> 16)
    return ((<uint64_t>high << 16) + low) % P


cdef inline void combine(
    Residue* target, Residue* rows, const Residue* factors, int count, int length
) noexcept nogil:
    """target = the combination of `count` consecutive rows."""
    cdef int i
    for i in range(length):
        target[i] = 0
    for i in range(count):
        if factors[i]:
            add_multiple(target, rows + <size_t>i * length, factors[i], length)


@cython.final
cdef class Vector:
    """A vector mod P, kept out of Python's hands between the steps of the set-up."""

    cdef readonly vector[Residue] entries  # With zeros after the last cell.

    def __cinit__(self, vector[Residue] entries):
        self.entries.swap(entries)
        self.entries.resize(padded(self.entries.size()))

    def __bool__(self):
        cdef Residue entry
        for entry in self.entries:
            if entry:
                return True
        return False

    def dot(self, Vector other):
        return dot(self.entries.data(), other.entries.data(), self.entries.size())

    def add_multiple(self, Vector other, Residue factor):
        add_multiple(self.entries.data(), other.entries.data(), factor, self.entries.size())


@cython.final
cdef class Operator:
    """A combination of the matrices mod P. What all of them leave invariant, so does it."""

    cdef readonly int n
    cdef vector[int64_t] starts
    cdef vector[uint16_t] columns
    cdef vector[Residue] values
    cdef vector[Residue] dense  # used in place of the sparse rows when those are full enough

    def __cinit__(self, Rows rows, factors):
        cdef int i, j, matrix, row
        cdef int64_t entry, value
        cdef vector[int64_t] sums
        cdef vector[int64_t] weights = factors
        cdef size_t entries = rows.columns.size() + rows.wide.size()
        cdef bint dense = entries > <size_t>rows.n * rows.n // 6
        tabulate_inverses()
        self.n = rows.n
        self.starts.push_back(0)
        for i in range(rows.n):
            sums.assign(rows.n, 0)
            for matrix in range(rows.matrices):
                row = rows.row(matrix, i)
                for entry in range(rows.starts[row], rows.starts[row + 1]):
                    sums[rows.columns[entry]] += weights[matrix] * (rows.values[entry] % P + P)
                for entry in range(rows.wide_starts[row], rows.wide_starts[row + 1]):
                    value = rows.remainder(&rows.wide[entry], P)
                    sums[rows.wide[entry].column] += weights[matrix] * (value + P)
            for j in range(rows.n):
                if dense:
                    self.dense.push_back(sums[j] % P)
                elif sums[j]:
                    self.columns.push_back(j)
                    self.values.push_back(sums[j] % P)
            self.dense.resize(padded(self.dense.size()))
            self.starts.push_back(self.columns.size())

    def __call__(self, Vector source):
        cdef Vector image = Vector(())
        cdef int i, length = padded(self.n)
        cdef int64_t entry
        cdef uint64_t total
        image.entries.resize(length)
        for i in range(self.n):
            if not self.dense.empty():
                total = dot(&self.dense[<size_t>i * length], source.entries.data(), length)
            else:
                total = 0
                for entry in range(self.starts[i], self.starts[i + 1]):
                    total += <uint32_t>self.values[entry] * source.entries[self.columns[entry]]
            image.entries[i] = total % P
        return image


@cython.final
cdef class Span:
    """A subspace mod P, by a basis in reduced echelon form."""

    cdef list basis
    cdef vector[int] pivots

    def __cinit__(self):
        self.basis = []
        tabulate_inverses()

    def __len__(self):
        return len(self.basis)

    def add(self, Vector new):
        """Extend the subspace. False if it held the vector already."""
        cdef Vector rest = Vector(()), unit = Vector(()), row
        cdef int i, pivot = 0
        rest.entries = new.entries
        for i, row in enumerate(self.basis):
            if rest.entries[self.pivots[i]]:
                rest.add_multiple(row, negated(rest.entries[self.pivots[i]]))
        if not rest:
            return False
        while not rest.entries[pivot]:
            pivot += 1
        unit.entries.resize(rest.entries.size())
        unit.add_multiple(rest, INVERSE[rest.entries[pivot]])
        for row in self.basis:
            if row.entries[pivot]:
                row.add_multiple(unit, negated(row.entries[pivot]))
        self.basis.append(unit)
        self.pivots.push_back(pivot)
        return True


@cython.final
cdef class Pattern:
    """The smallest polydiagonal subspace mod P that contains the vectors given so far."""

    cdef readonly vector[int] coloring

    def __cinit__(self, int n):
        self.coloring.resize(n)

    def add(self, Vector new):
        cdef vector[int] values  # color -> the entry of its first cell
        cdef int i, color, value
        values.push_back(0)
        for i in range(<int>self.coloring.size()):
            color, value = self.coloring[i], new.entries[i]
            if color == <int>values.size():
                values.push_back(value)
            elif values[magnitude(color)] != (negated(value) if color < 0 else value):
                return self.split(new)

    cdef split(self, Vector new):
        cdef int i, color, value
        colors = {(0, 0): 0}
        for i in range(<int>self.coloring.size()):
            color, value = self.coloring[i], new.entries[i]
            if (color, value) not in colors:
                fresh = len(colors) // 2 + 1
                colors[color, value], colors[-color, negated(value)] = fresh, -fresh
            self.coloring[i] = colors[color, value]
