"""Recognises well-known formats that have no reader, so that a message can name them."""

import re

from unbordered.formats.comments import LEADING_REMARKS
from unbordered.formats.preview import Preview

_BINARY = {
    "a zip archive (as .xlsx and .npz files are)": rb"PK(\x03\x04|\x05\x06)",
    "a tar archive": rb"(?s).{257}ustar[\0 ][0 ][0\0]",
    "a 2bit genome": rb"\x43\x27\x41\x1a|\x1a\x41\x27\x43",
    "a Parquet table": rb"PAR1[\x00-\x08\x0e-\x1f]",
    "BAM": rb"BAM\x01",
    "CRAM": rb"CRAM[\x01-\x04]",
    "BCF": rb"BCF[\x02\x04]",
}
#: The command that makes FASTA of each of these.
TO_FASTA = {"BAM": "samtools fasta", "CRAM": "samtools fasta", "BCF": "bcftools consensus"}

_GFF_ROW = r"([^\t\n]+\t){3}\d+\t\d+\t\S+\t[-+.?]\t[012.]\t"
_LIFE = r"(x\s*=\s*\d+\s*,\s*y\s*=|(?=.*[\d$])[bo$\d\s]++!)"

#: Each has a pattern for the start of a file.
_TEXT = {
    "SAM": r"@(HD|SQ|RG|PG|CO)\t|\S+\t\d+\t\S+\t\d+\t\d+\t(\*|(\d++[MIDNSHP=X])++)\t",
    "VCF": r"##fileformat=VCF",
    "GFF or GTF": rf"##gff-version|{LEADING_REMARKS}{_GFF_ROW}",
    "wiggle": rf"{LEADING_REMARKS}(fixed|variable)Step\s",
    "a Game of Life pattern": LEADING_REMARKS + _LIFE,
    "R's printout of rle": r"Run Length Encoding\n\s*lengths:",
    "Kaggle's table of masks": r"\S*,EncodedPixels\b",
    "quality scores": r">.*+\n(?=[\d \t]*+(\n|$))[ \t]*+(\d{1,2}[ \t]++)+?[1-9]\d\b",
    "NEXUS": r"(?i)#nexus",
    "MEGA": r"(?i)#mega",
    "MSF": r"(?:.*+\n){0,20}?.*MSF: +\d+ .*Check: +\d",
    "MAF": r"##maf\b",
    "a PDB structure": r"HEADER {4}|(ATOM  |HETATM)[ \d]{5} ",
    "XML or HTML": r"(?i)\s*+<(\?xml|!doctype|html)",
    "a PBM, PGM or PPM image": r"P[1-3]\s++(#.*+\s++)*+\d++\s++\d++\s",
    "BED without values": rf"{LEADING_REMARKS}(chr\w+\t\d+\t\d+(\n|$)){{2}}",
}


def unread_binary(preview: Preview) -> str | None:
    """The name of the binary format that the input starts like, if any."""
    head = preview.source.head
    return next((name for name, start in _BINARY.items() if re.match(start, head)), None)


def unread_text(preview: Preview) -> str | None:
    """The name of the text format that the input starts like, if any."""
    return next((name for name, start in _TEXT.items() if re.match(start, preview.text)), None)
