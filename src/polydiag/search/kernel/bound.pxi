# Bound with linear algebra. W is the largest invariant subspace mod P on which the merges so far
# hold; it is the sum of its parts in the primary components. Every solution lies in W, and in
# anything larger, so a merge that chance hides from a component costs time and never a solution.

cdef struct Component:
    int degree  # of its factor, which divides the dimension of each invariant subspace in it
    int least  # no polydiagonal subspace of a lower dimension meets it
    int size  # the dimension of a repeated component; 0 for a simple one, which dies whole
    int width  # the size, padded
    size_t basis  # offsets in `Components.table`: `size` rows over the cells,
    size_t columns  # the same, transposed,
    size_t action  # and the matrix that takes a functional g on this basis to gM


cdef struct Part:
    int component
    int dimension
    int loss  # a merge that does not hold on the part takes at least this many dimensions
    size_t sample  # offsets in the arena: a random vector of the part, over the cells,
    size_t rows  # and, in the component's coordinates, that vector and then a basis


@cython.final
cdef class Components:
    """The primary components of an `Operator`, which all threads share."""

    cdef int n
    cdef int length  # of a vector over the cells and the zero cell, padded
    cdef vector[Component] components
    cdef vector[Residue] table
    cdef vector[Part] parts  # the whole space, as a `Bound` starts with it
    cdef vector[Residue] arena

    def __cinit__(self, int n):
        self.n, self.length = n, padded(n + 1)

    def add_simple(self, int dimension, int least, vector[Residue] sample):
        """Add components that have one pattern, which is exactly that of the sample."""
        cdef Component component = Component(dimension, least, 0, 0, 0, 0, 0)
        self.parts.push_back(
            Part(self.components.size(), dimension, dimension, self.arena.size(), 0)
        )
        self.components.push_back(component)
        sample.resize(self.length)
        self.arena.insert(self.arena.end(), sample.begin(), sample.end())

    def add_repeated(self, int degree, Span span, Operator operator, vector[Residue] random):
        """Add a component, given random coordinates for its sample."""
        cdef int i, j, size = len(span), width = padded(len(span))
        cdef Vector row, image
        cdef Component component = Component(degree, degree, size, width, self.table.size(), 0, 0)
        cdef Part part = Part(self.components.size(), size, degree, self.arena.size(), 0)
        component.columns = component.basis + size * self.length
        component.action = component.columns + (self.n + 1) * width
        self.table.resize(component.action + size * width)
        part.rows = part.sample + self.length
        self.arena.resize(part.rows + (size + 1) * width)
        for i, row in enumerate(span.basis):
            for j in range(self.n):
                self.table[component.basis + i * self.length + j] = row.entries[j]
                self.table[component.columns + j * width + i] = row.entries[j]
            image = operator(row)
            for j in range(size):
                self.table[component.action + j * width + i] = image.entries[span.pivots[j]]
            self.arena[part.rows + (i + 1) * width + i] = 1
            self.arena[part.rows + i] = random[i]
        combine(
            &self.arena[part.sample], &self.table[component.basis], random.data(), size, self.length
        )
        self.components.push_back(component)
        self.parts.push_back(part)


cdef struct BoundMark:
    int first  # the current parts are `parts[first:end]`
    int end
    size_t used  # of the arena
    int dimension  # of W
    int seen  # how many of the partition's merges W has taken in


@cython.final
cdef class Bound:
    """W at the current node. Earlier nodes' data stays in place, so a mark is all of the state."""

    cdef Components shared
    cdef Partition partition
    cdef bint is_on
    cdef BoundMark now
    cdef vector[Part] parts
    cdef vector[Residue] arena
    cdef vector[Residue] functional, image, values, sample
    cdef vector[uint16_t] owner  # |value in the sample| -> the last cell that had it
    cdef int64_t work

    def __cinit__(self, Components shared, Partition partition, int max_dim):
        cdef Part part
        cdef int dimension = shared.n
        self.shared, self.partition, self.arena = shared, partition, shared.arena
        for part in shared.parts:
            if shared.components[part.component].least <= max_dim:
                self.parts.push_back(part)
            else:
                dimension -= part.dimension
        self.is_on = not shared.parts.empty()
        self.now = BoundMark(0, self.parts.size(), self.arena.size(), dimension, 0)
        self.functional.resize(shared.length)
        self.image.resize(shared.length)
        self.values.resize(shared.length)
        self.sample.resize(shared.length)
        self.owner.resize(P // 2 + 1 if self.is_on else 0)

    cdef inline bint is_stale(self) noexcept nogil:
        return self.now.seen < <int>self.partition.merges.size() and self.is_on

    cdef inline bint allows(self, int x, int y, int needed) noexcept nogil:
        """A quick test, on the samples, that W keeps enough dimensions under x = y."""
        cdef int index, spare = self.now.dimension - needed
        for index in range(self.now.first, self.now.end):
            if not holds(&self.arena[self.parts[index].sample], x, y):
                spare -= self.parts[index].loss
                if spare < 0:
                    break
        return spare >= 0

    cdef int update(self, int needed) except -1 nogil:
        """Take in the new merges. False if fewer dimensions are left than needed."""
        cdef int index, first = self.now.first, end = self.now.end
        cdef size_t unsampled = self.now.used
        cdef Part part
        if <int>self.parts.size() < 2 * end - first:
            self.parts.resize(2 * end - first)
        self.now.first = end
        for index in range(first, end):
            part = self.parts[index]
            self.restrict(&part)
            self.now.dimension -= self.parts[index].dimension - part.dimension
            if self.now.dimension < needed:
                return False
            if part.dimension:
                self.parts[self.now.end] = part
                self.now.end += 1
        for index in range(self.now.first, self.now.end):
            if self.parts[index].rows >= unsampled:
                self.resample(&self.parts[index])
        self.now.seen = self.partition.merges.size()
        return True

    cdef inline int restrict(self, Part* part) except -1 nogil:
        """Cut a part down to where the new merges hold, copying it on the first change."""
        cdef Component* component = &self.shared.components[part.component]
        cdef int index = self.now.seen, end = self.partition.merges.size()
        cdef Merge* merges = self.partition.merges.data()
        cdef size_t rows = part.rows, length = (part.dimension + 1) * component.width
        while index < end and holds(&self.arena[part.sample], merges[index].x, merges[index].y):
            index += 1
        self.work += 5 + 2 * (index - self.now.seen)
        if index == end:
            return 0
        if part.dimension == component.degree:
            part.dimension = 0
            return 0
        part.rows = self.allocate(length)
        memcpy(&self.arena[part.rows], &self.arena[rows], 2 * length)
        while index < end and part.dimension:
            self.eliminate(part, component, merges[index])
            index += 1
        part.loss = (part.dimension - 1) % component.degree + 1
        return 0

    cdef inline void eliminate(self, Part* part, Component* component, Merge merge) noexcept nogil:
        """Keep the common kernel of g, gM, gM², ..., where g is the merge's functional."""
        cdef int i, pivot = 0, width = component.width
        cdef Residue* rows = &self.arena[part.rows]
        cdef uint32_t scale
        self.load(component, merge.x, merge.y)
        while dot(rows, self.functional.data(), width):
            if part.dimension <= component.degree:  # nothing smaller is invariant
                part.dimension = 0
                return
            for i in range(part.dimension + 1):
                self.values[i] = dot(rows + i * width, self.functional.data(), width)
                if self.values[i]:
                    pivot = i
            scale = P - INVERSE[self.values[pivot]]
            for i in range(pivot):
                if self.values[i]:
                    add_multiple(
                        rows + i * width, rows + pivot * width, self.values[i] * scale % P, width
                    )
            if pivot != part.dimension:
                memcpy(rows + pivot * width, rows + part.dimension * width, 2 * width)
            self.work += part.dimension * (20 + width)
            part.dimension -= 1
            combine(
                self.image.data(),
                &self.shared.table[component.action],
                self.functional.data(),
                component.size,
                width,
            )
            self.functional.swap(self.image)
            self.work += component.size * (10 + width // 2)

    cdef inline void load(self, Component* component, int x, int y) noexcept nogil:
        """Set `functional` to x − y, in the component's coordinates."""
        cdef int i, width = component.width
        cdef const Residue* a = &self.shared.table[component.columns + (x >> 1) * width]
        cdef const Residue* b = &self.shared.table[component.columns + (y >> 1) * width]
        cdef Residue* functional = self.functional.data()
        if (x ^ y) & 1:
            for i in range(width):
                functional[i] = reduced(a[i] + b[i])
        else:
            for i in range(width):
                functional[i] = reduced(a[i] + P - b[i])
        self.work += 20 + width

    cdef inline int resample(self, Part* part) except -1 nogil:
        cdef Component* component = &self.shared.components[part.component]
        part.sample = self.allocate(self.shared.length)
        combine(
            &self.arena[part.sample],
            &self.shared.table[component.basis],
            &self.arena[part.rows],
            component.size,
            self.shared.length,
        )
        self.work += component.size * (5 + self.shared.length // 4)
        return 0

    cdef inline Py_ssize_t allocate(self, size_t length) except -1 nogil:
        self.now.used += length
        if self.arena.size() < self.now.used:
            self.arena.resize(self.now.used)
        return self.now.used - length

    cdef int force(self) except -1 nogil:
        """Make each merge that holds on all of W. False if one is forbidden."""
        cdef int i, index, cell, other, y
        cdef Residue value
        cdef Residue* sample = self.sample.data()
        cdef const Residue* summand
        for i in range(self.shared.length):
            sample[i] = 0
        for index in range(self.now.first, self.now.end):
            summand = &self.arena[self.parts[index].sample]
            for i in range(self.shared.length):
                sample[i] = reduced(sample[i] + summand[i])
        self.work += self.shared.length * (2 + (self.now.end - self.now.first) // 8)
        for cell in range(self.shared.n):
            if self.partition.label[cell] != 2 * cell:
                continue
            value = min(sample[cell], P - sample[cell])
            other = self.owner[value] if value else self.shared.n
            y = 2 * other + (sample[other] != sample[cell])
            if other == cell or not holds(sample, 2 * cell, y) or not self.implies(2 * cell, y):
                self.owner[value] = cell
            elif not self.partition.merge(2 * cell, y):
                return False
        self.now.seen = self.partition.merges.size()
        return True

    cdef inline bint implies(self, int x, int y) noexcept nogil:
        """Whether x = y holds on a whole basis of W: a sample has equalities by chance."""
        cdef int index, row
        cdef Part* part
        cdef Component* component
        for index in range(self.now.first, self.now.end):
            part = &self.parts[index]
            component = &self.shared.components[part.component]
            if not holds(&self.arena[part.sample], x, y):
                return False
            if component.size:
                self.load(component, x, y)
                self.work += part.dimension * (5 + component.width // 2)
                for row in range(1, part.dimension + 1):
                    if dot(
                        &self.arena[part.rows + row * component.width],
                        self.functional.data(),
                        component.width,
                    ):
                        return False
        return True


cdef inline bint holds(const Residue* values, int x, int y) noexcept nogil:
    return values[x >> 1] == (negated(values[y >> 1]) if (x ^ y) & 1 else values[y >> 1])
