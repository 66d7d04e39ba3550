"""Statistics of the longest unbordered factor over all words of a length, or a sample."""
