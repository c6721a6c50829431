# The C types of the compiled modules, and the arrays that they are views of.
ctypedef long long Word
ctypedef long long[::1] Words  # array("q")
ctypedef int[::1] Ints  # array("i")
ctypedef unsigned char[::1] Bytes  # bytearray
