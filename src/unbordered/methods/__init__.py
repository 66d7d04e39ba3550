"""The algorithms, on integer arrays. They check no input: the public face does."""
