import os

from hypothesis import settings

# Numba checks no bounds unless told to. The wheel's check in .ci/run runs without them.
os.environ.setdefault("NUMBA_BOUNDSCHECK", "1")

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")
