"""The small files, and rows of tables, that the tests of reading share."""

SAMPLES = {
    "text": "to be, or not\nto be\n",
    "fasta": ">a b\nACGT\nAC\n>c\nGG\n",
    "fastq": "@a\nACGT\n+\nIIII\n@b\nA\n+\nI\n",
    "runs": "a^3 b^{2}\n'x y'^1,000 0^2\n",
    "table": "symbol,length\na,3\nb,2\n",
    "bedgraph": "track type=bedGraph\nc 1 5 2\nc 7 8 1\n",
    "json": '[["a", 3], [null, 2]]',
    "coco": '[{"image_id": 1, "segmentation": {"size": [2, 3], "counts": "231"}}]',
}
STATES = ["ok", "ok", "down", "ok"]

LEVELS = ["ok", "ok", "slow", "ok"]


def rows(row, times=1):
    """`row` with a number from 1, a state and a load filled in."""
    states = enumerate(STATES * times, 1)
    return "".join(row.format(n=n, state=x, load=5 + n % 3) + "\n" for n, x in states)


def table(row, top=""):
    """Four rows: `row` with a number from 1 and a level filled in."""
    return top + "".join(row.format(n=n, level=x) + "\n" for n, x in enumerate(LEVELS, 1))
