"""How much the readers accept. Each limit is far above real files, and stops a runaway one early."""

MAX_BYTES = 2_000_000_000  # of a file, packed or unpacked; the kernels count bytes in 32 bits
MAX_PACKING_RATIO = 200  # unpacked to packed bytes ...
ALWAYS_UNPACKED = 128_000_000  # ... for files that unpack to more than this
MAX_NEWICK_NESTING = 10_000_000
MAX_NESTING = 1_000_000  # in JSON, XML and GML
MAX_DOT_NESTING = 100
MAX_PATH_DEPTH = 2_048
MAX_PATH_LENGTH = 32_767
