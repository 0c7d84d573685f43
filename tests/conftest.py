import sys
from pathlib import Path

# For the benchmarks' oracles. Last, so that a compiled copy of the package still comes first.
sys.path.append(str(Path(__file__).parents[1]))
