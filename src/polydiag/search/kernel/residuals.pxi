# Merge until the rows agree. If x = y holds on an invariant subspace, so does row_x = row_y; the
# difference, as an integer combination of the current classes, is the merge's *residual*.

cdef enum:
    LIMB_BITS = 31

cdef enum Verdict:
    CONFLICT  # no invariant subspace is left
    VANISHED  # the residual is zero, and stays so
    FORCED  # one merge has to hold
    UNDECIDED


@cython.final
cdef class Rows:
    """The rows of all the integer matrices. Each matrix has an empty row n, for zero."""

    cdef readonly int n
    cdef int matrices
    cdef int limbs  # 1 if residuals fit 64 bits; else each entry is this many signed limbs
    cdef vector[int64_t] starts
    cdef vector[uint16_t] columns
    cdef vector[int64_t] values

    def __cinit__(self, matrices):
        cdef int column
        cdef int64_t start
        self.n, self.matrices = matrices[0].n, len(matrices)
        largest = max([max(map(abs, matrix.values), default=0) for matrix in matrices])
        self.limbs = 1 if largest * self.n < 2**61 else largest.bit_length() // LIMB_BITS + 1
        for matrix in matrices:
            for start in matrix.starts:
                self.starts.push_back(self.columns.size() + start)
            for column in matrix.columns:
                self.columns.push_back(column)
            for value in matrix.values:
                self.append(value)
        self.starts.push_back(self.columns.size())

    cdef append(self, value):
        if self.limbs == 1:
            self.values.push_back(value)
            return
        sign, rest = -1 if value < 0 else 1, abs(value)
        for _ in range(self.limbs):
            self.values.push_back(sign * (rest & 0x7FFFFFFF))
            rest >>= LIMB_BITS


cdef struct Residual:
    int matrix
    Merge merge


cdef struct Term:
    int x  # a signed representative, so that the weight is positive
    int64_t weight


cdef struct ResidualsMark:
    int first
    int end


@cython.final
cdef class Residuals:
    """The residuals that have not vanished, and the merges that could make them vanish."""

    cdef Rows rows
    cdef Partition partition
    cdef vector[Residual] stack  # each level of the search has its own copy
    cdef int first  # where the current copy starts
    cdef int seen  # how many of the partition's merges have their residuals here
    cdef vector[int64_t] sums  # by class; all zero between uses
    cdef vector[int] touched
    cdef vector[Term] terms
    cdef Merge forced
    cdef Merge choice  # the first option of the term with the fewest
    cdef int options  # how many that term has
    cdef int64_t work

    def __cinit__(self, Rows rows, Partition partition):
        self.rows, self.partition = rows, partition
        self.sums.resize((rows.n + 1) * rows.limbs)
        self.touched.resize(2 * rows.n)
        self.terms.resize(2 * rows.n)

    cdef int propagate(self) except -1 nogil:
        """Make the forced merges. VANISHED means invariant; UNDECIDED leaves a `choice`."""
        cdef size_t index = self.first
        cdef int unchanged = 0  # residuals found undecided since the last merge
        cdef Verdict verdict
        self.options = self.rows.n + 2
        self.add_new()
        while self.first + unchanged < <int>self.stack.size():
            if index >= self.stack.size():
                index = self.first
            verdict = self.examine(self.stack[index])
            if verdict == CONFLICT:
                return CONFLICT
            if verdict == UNDECIDED:
                unchanged += 1
                index += 1
            elif verdict == VANISHED:
                self.stack.erase(self.stack.begin() + index)
            elif self.partition.merge(self.forced.x, self.forced.y):
                unchanged, self.options = 0, self.rows.n + 2
                self.add_new()
            else:
                return CONFLICT
        return UNDECIDED if unchanged else VANISHED

    cdef inline int add_new(self) except -1 nogil:
        cdef Residual residual
        cdef int matrix
        while self.seen < <int>self.partition.merges.size():
            for matrix in range(self.rows.matrices):
                residual.matrix, residual.merge = matrix, self.partition.merges[self.seen]
                self.stack.push_back(residual)
            self.seen += 1
            self.work += 20 + self.partition.words
        return 0

    cdef inline Verdict examine(self, Residual residual) noexcept nogil:
        """In a solution, each term's class is zero or cancels against other terms' classes."""
        cdef int count = self.collect(residual)
        cdef int zero = self.partition.zero
        cdef int i, j, x, y, options, heaviest = 0, first = 0
        cdef int64_t weight, total, most
        cdef bint nonzero
        for i in range(count):
            x, weight = self.terms[i].x, self.terms[i].weight
            nonzero = self.partition.forbidden(x, zero)
            options, total, most = not nonzero, 0, -1
            for j in range(count):
                y = self.terms[j].x ^ 1
                if j == i or not self.partition.possible(x, y):
                    continue
                if not options:
                    first = y
                options += 1
                total += self.terms[j].weight
                if self.terms[j].weight > most:
                    most, heaviest = self.terms[j].weight, y
                if options >= self.options and total - most >= weight:
                    break
            self.work += 4 + 2 * j
            if most < 0 or total < weight:
                self.forced = merge_of(x, zero)
                return CONFLICT if nonzero else FORCED
            if nonzero and (options == 1 or total - most < weight):
                self.forced = merge_of(x, heaviest)
                return FORCED
            if options < self.options:
                self.options, self.choice = options, merge_of(x, first if nonzero else zero)
        return UNDECIDED if count else VANISHED

    cdef inline int collect(self, Residual residual) noexcept nogil:
        """Write the residual's terms to `terms`, and give their number."""
        cdef int touched = self.add_row(residual.matrix, residual.merge.x, 0)
        cdef int i, cell, count = 0
        cdef int64_t total
        touched = self.add_row(residual.matrix, residual.merge.y ^ 1, touched)
        self.work += 10 + 3 * touched * self.rows.limbs
        if self.rows.limbs > 1:
            return self.collect_signs(touched)
        self.sums[self.rows.n] = 0
        for i in range(touched):
            cell = self.touched[i]
            total, self.sums[cell] = self.sums[cell], 0
            self.terms[count].x = 2 * cell + (total < 0)
            self.terms[count].weight = -total if total < 0 else total
            count += total != 0
        return count

    cdef inline int add_row(self, int matrix, int x, int touched) noexcept nogil:
        cdef int row = matrix * (self.rows.n + 1) + (x >> 1)
        cdef int limbs = self.rows.limbs
        cdef int label, limb
        cdef int64_t entry, sign
        for entry in range(self.rows.starts[row], self.rows.starts[row + 1]):
            label = self.partition.label[self.rows.columns[entry]]
            sign = 1 - 2 * ((label ^ x) & 1)
            self.touched[touched] = label >> 1
            touched += 1
            if limbs == 1:
                self.sums[label >> 1] += sign * self.rows.values[entry]
                continue
            for limb in range(limbs):
                self.sums[(label >> 1) * limbs + limb] += (
                    sign * self.rows.values[entry * limbs + limb]
                )
        return touched

    cdef int collect_signs(self, int touched) noexcept nogil:
        """The terms of a wide residual: exact signs, and weight 0, which disables their use."""
        cdef int i, cell, limb, count = 0
        cdef int64_t carry, digits
        for i in range(touched):
            cell = self.touched[i]
            carry = digits = 0
            for limb in range(cell * self.rows.limbs, (cell + 1) * self.rows.limbs):
                carry += self.sums[limb]
                self.sums[limb] = 0
                digits |= carry & 0x7FFFFFFF
                carry >>= LIMB_BITS
            if (carry or digits) and cell != self.rows.n:
                self.terms[count].x, self.terms[count].weight = 2 * cell + (carry < 0), 0
                count += 1
        return count

    cdef inline ResidualsMark mark(self) noexcept nogil:
        cdef ResidualsMark mark
        mark.first, mark.end = self.first, self.stack.size()
        return mark

    cdef inline int descend(self) except -1 nogil:
        """Work on a copy from now on, so that `undo` finds the original."""
        cdef int index, end = self.stack.size()
        for index in range(self.first, end):
            self.stack.push_back(self.stack[index])
        self.first = end
        return 0

    cdef inline int undo(self, ResidualsMark mark) except -1 nogil:
        """Go back to a mark that was made with all merges seen, after the partition has."""
        self.stack.resize(mark.end)
        self.first, self.seen = mark.first, self.partition.merges.size()
        return 0
