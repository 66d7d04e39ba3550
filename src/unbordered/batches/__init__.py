"""Many texts: gathered into batches, solved in packs where they are short, perhaps on a cluster."""
