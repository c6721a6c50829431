"""An array file in, its matrices out; one module for each format.

Read `numpy_files` first. It hands its arrays to `conversion`, which makes them exact.
"""
