"""Where and how the work runs: kernels and their cache, threads, and memory limits."""
