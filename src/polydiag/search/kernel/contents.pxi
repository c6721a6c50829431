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
        """Classes of equal content can swap, so what is forbidden to one is to the others."""
        cdef int turn, x, first, pairs = 0
        self.scratch.assign(self.partition.zero + 1, -1)  # a content -> its first class
        # To the first of each content and back; twice, since both sides of a merge can move.
        for turn in range(4):
            for x in range(self.partition.zero):
                if self.partition.find(x) != x:
                    continue
                first = self.scratch[self.number[x]]
                if first < 0:
                    self.scratch[self.number[x]] = x
                elif first != x:
                    self.copy(first if turn & 1 else x, x if turn & 1 else first)
                    pairs += 1
        return 8 * self.partition.n + 10 * pairs * self.partition.words

    cdef inline int copy(self, int source, int target) except -1 nogil:
        cdef int word, cell = target >> 1
        cdef uint64_t bits
        source ^= target & 1
        for word in range(self.partition.words):
            bits = self.partition.partners(source, word) & ~self.partition.partners(2 * cell, word)
            bits &= ~(class_in(word, source) | class_in(word, target))  # the swap moves these
            if bits:
                self.partition.keep_apart(cell, word, bits, False)
        return 0
