# The *content* of a signed class is how many cells it has from each class of twins, with each sign.
# Permuting twins can swap two classes of equal content and leave the partition as it is.

@cython.final
cdef class Contents:
    """Each method returns the work that it did."""

    cdef Group group
    cdef Partition partition
    cdef vector[int] number  # signed representative -> a number for its content
    cdef vector[int] scratch

    def __cinit__(self, Group group, Partition partition):
        self.group, self.partition = group, partition

    cdef int classify(self) except -1 nogil:
        """Number the signed classes so that equal numbers mean equal content."""
        cdef int twins, sign, cell, x, old, start, fresh = 1
        self.number.assign(self.partition.zero + 2, 0)
        self.scratch.assign(self.partition.zero + 1, 0)  # a number -> the one with a cell more
        for twins in range(<int>self.group.members.size()):
            for sign in range(2):
                start = fresh
                for cell in self.group.members[twins]:
                    x = self.partition.label[cell] ^ sign
                    old = self.number[x]
                    if self.scratch[old] < start:
                        self.scratch[old] = fresh
                        fresh += 1
                    self.number[x] = self.scratch[old]
        return 10 * self.partition.n

    cdef int share_forbidden(self) except -1 nogil:
        """Classes of equal content can swap, so what is forbidden to one is to the other."""
        cdef int x, other, y, word, twins
        cdef uint64_t bits
        self.scratch.clear()
        for x in range(self.partition.zero):
            twins = self.group.twin_class[x >> 1]
            if self.partition.find(x) == x and self.group.only_cell[twins] < 0:
                self.scratch.push_back(x)
        for x in self.scratch:
            for other in self.scratch:
                if x & 1 or x == other or self.number[x] != self.number[other]:
                    continue
                for word in range(self.partition.words):
                    bits = self.partition.partners(x, word) & ~self.partition.partners(other, word)
                    while bits:
                        y = 64 * word + lowest_bit(bits)
                        bits &= bits - 1
                        if y >> 1 != x >> 1 and y >> 1 != other >> 1:
                            self.partition.forbid(other, y)
        return self.scratch.size() * self.scratch.size()
