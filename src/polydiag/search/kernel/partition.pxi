# The state of the search: a signed partition, and the merges that are forbidden.

cdef uint64_t POSITIVE = 0x5555555555555555  # the bits of the signed cells +x_i


cdef struct Forbids:  # merges of one representative with those in one word of a bit set
    int cell
    int word
    uint64_t bits


cdef struct PartitionMark:
    int merges
    int forbids
    int settled


@cython.final
cdef class Partition:
    """Each cell is ± the representative of its class. The class of the extra cell n is zero."""

    cdef int n
    cdef int zero  # the signed cell 2n; 2n + 1 is zero as well
    cdef int classes  # how many classes are not zero: the dimension
    cdef bint signs  # whether cells that are not zero may be opposite
    cdef vector[int] label  # cell -> the signed representative that it equals
    cdef vector[int] ring  # cell -> the next cell of its class, in a circle
    cdef vector[int] size  # representative -> how many cells it stands for
    cdef int words  # the length of a bit set over the signed cells
    cdef vector[uint64_t] live  # the set of signed representatives
    cdef vector[uint64_t] apart  # representative -> the set of those it may not equal
    # Settled classes are known to be nonzero and distinct up to sign, which `apart` need not say.
    cdef vector[int] settled  # a cell of each, signed
    cdef vector[uint8_t] is_settled  # by representative
    cdef vector[uint64_t] settled_set
    cdef vector[Merge] merges  # the trail: representative x was absorbed by representative y
    cdef vector[Forbids] forbids  # the trail of `apart`
    cdef int64_t work

    def __cinit__(self, int n, bint signs):
        self.n, self.zero, self.classes, self.signs = n, 2 * n, n, signs
        self.label, self.ring, self.size = range(0, 2 * n + 2, 2), range(n + 1), [1] * (n + 1)
        self.words = n // 32 + 1
        self.live.resize(self.words)
        self.settled_set.resize(self.words)
        self.apart.resize((n + 1) * self.words)
        self.is_settled.resize(n + 1)
        for cell in range(n + 1):
            toggle_class(self.live, cell)

    cdef inline int find(self, int x) noexcept nogil:
        return self.label[x >> 1] ^ (x & 1)

    cdef inline bint equal(self, int x, int y) noexcept nogil:
        """Whether two signed representatives are equal. So are the next three methods' x and y."""
        return x == y or (x >= self.zero and y >= self.zero)

    cdef inline bint forbidden(self, int x, int y) noexcept nogil:
        """Whether x = y is forbidden, for different classes."""
        y ^= x & 1
        return (
            (self.apart[(x >> 1) * self.words + (y >> 6)] >> (y & 63))
            | (self.is_settled[x >> 1] & self.is_settled[y >> 1])
        ) & 1

    cdef inline bint possible(self, int x, int y) noexcept nogil:
        """Whether two different classes may still be equal without being zero."""
        return (self.signs | ~(x ^ y)) & ~self.forbidden(x, y) & 1

    cdef inline uint64_t partners(self, int x, int word) noexcept nogil:
        """One word of the set of representatives that x may not equal."""
        cdef uint64_t bits = self.apart[(x >> 1) * self.words + word] & self.live[word]
        if x & 1:
            bits = opposites(bits)
        return bits | self.settled_set[word] if self.is_settled[x >> 1] else bits

    cdef inline int forbid(self, int x, int y) except -1 nogil:
        """Rule out x = y, for any signed cells. False if it holds already."""
        x, y = self.find(x), self.find(y)
        if self.equal(x, y):
            return False
        if x == y ^ 1:
            y = self.zero
        if not self.forbidden(x, y):
            self.keep_apart(x >> 1, y >> 6, <uint64_t>1 << ((y ^ (x & 1)) & 63), y >= self.zero)
        return True

    cdef inline int keep_apart(self, int cell, int word, uint64_t bits, bint zero) except -1 nogil:
        """Forbid merges that are not yet forbidden. Those with zero count with both signs."""
        cdef Forbids new = Forbids(cell, word, bits)
        if zero or cell == self.n:
            new.bits |= opposites(bits)
        self.forbids.push_back(new)
        self.toggle_apart(cell, word, new.bits)
        return 0

    cdef inline void toggle_apart(self, int cell, int word, uint64_t bits) noexcept nogil:
        cdef uint64_t* mirror = &self.apart[32 * word * self.words + (cell >> 5)]
        cdef int bit, words = self.words
        self.apart[cell * words + word] ^= bits
        while bits:
            bit = lowest_bit(bits)
            bits &= bits - 1
            mirror[(bit >> 1) * words] ^= <uint64_t>1 << ((2 * cell + (bit & 1)) & 63)
            self.work += 2

    cdef int merge(self, int x, int y) except -1 nogil:
        """Make x = y hold, for any signed cells. False if that is forbidden."""
        x, y = self.find(x), self.find(y)
        if self.equal(x, y):
            return True
        if x == y ^ 1:
            y = self.zero
        elif not self.signs and (x ^ y) & 1 and x < self.zero and y < self.zero:
            return self.merge(x, self.zero) and self.merge(y, self.zero)
        if self.forbidden(x, y):
            return False
        if self.weight(x >> 1) > self.weight(y >> 1):
            x, y = y, x
        x, y = x & ~1, y ^ (x & 1)
        self.merges.push_back(merge_of(x, y))
        self.relabel(x >> 1, x ^ y)
        self.splice(x >> 1, y >> 1)
        self.size[y >> 1] += self.size[x >> 1]
        self.classes -= 1
        return self.inherit(x ^ (y & 1), y >> 1)

    cdef inline int inherit(self, int x, int heir) except -1 nogil:
        """What x may not equal, the class that has absorbed it may not."""
        cdef int word
        cdef uint64_t bits
        cdef bint nonzero = False
        for word in range(self.words):
            bits = self.partners(x, word)
            if bits:
                bits &= ~self.partners(2 * heir, word)
            if bits & class_in(word, 2 * heir):  # x may not be −heir
                bits, nonzero = bits & ~class_in(word, 2 * heir), True
            if bits:
                self.keep_apart(heir, word, bits, False)
        return not nonzero or self.forbid(2 * heir, self.zero)

    cdef inline int weight(self, int cell) noexcept nogil:
        """The heavier class keeps its representative."""
        if cell == self.n:
            return self.n + 2
        return self.n + 1 if self.is_settled[cell] else self.size[cell]

    cdef inline void relabel(self, int first, int change) noexcept nogil:
        cdef int cell = first
        while True:
            self.label[cell] ^= change
            cell = self.ring[cell]
            if cell == first:
                break
        toggle_class(self.live, first)

    cdef inline void splice(self, int a, int b) noexcept nogil:
        """Join two circles, or part them again."""
        self.ring[a], self.ring[b] = self.ring[b], self.ring[a]

    cdef int settle(self, int x) except -1 nogil:
        """Declare x nonzero and distinct from ± each settled class. False if it is not."""
        cdef int cell = self.find(x) >> 1
        if self.is_settled[cell] or not self.forbid(x, self.zero):
            return False
        self.settled.push_back(x)
        self.is_settled[cell] = True
        toggle_class(self.settled_set, cell)
        return True

    cdef inline void mark(self, PartitionMark* mark) noexcept nogil:
        mark.merges = self.merges.size()
        mark.forbids = self.forbids.size()
        mark.settled = self.settled.size()

    cdef inline void undo(self, const PartitionMark* mark) noexcept nogil:
        cdef Merge last
        cdef Forbids* forbids
        cdef int cell
        while <int>self.settled.size() > mark.settled:
            cell = self.find(self.settled.back()) >> 1
            self.settled.pop_back()
            self.is_settled[cell] = False
            toggle_class(self.settled_set, cell)
        while <int>self.forbids.size() > mark.forbids:
            forbids = &self.forbids.back()
            self.toggle_apart(forbids.cell, forbids.word, forbids.bits)
            self.forbids.pop_back()
        while <int>self.merges.size() > mark.merges:
            last = self.merges.back()
            self.merges.pop_back()
            self.splice(last.x >> 1, last.y >> 1)
            self.relabel(last.x >> 1, last.x ^ last.y)
            self.size[last.y >> 1] -= self.size[last.x >> 1]
            self.classes += 1


cdef inline void toggle_class(vector[uint64_t]& signed_cells, int cell) noexcept nogil:
    signed_cells[cell >> 5] ^= <uint64_t>3 << (2 * cell & 63)


cdef inline uint64_t opposites(uint64_t signed_cells) noexcept nogil:
    return ((signed_cells & POSITIVE) << 1) | ((signed_cells >> 1) & POSITIVE)


cdef inline uint64_t class_in(int word, int x) noexcept nogil:
    """The bits of ±x in one word of a set of signed cells."""
    return <uint64_t>3 << (x & 62) if x >> 6 == word else 0
