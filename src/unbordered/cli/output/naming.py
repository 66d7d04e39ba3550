"""What the name given to -o says of the format. It imports little, as the grammar needs it."""

import os
from collections.abc import Sequence

from unbordered.errors import InputError
from unbordered.formats.options import BGZF_SUFFIXES, BY_SUFFIX, suffix_of

_NEVER_WRITTEN = (
    ".csv .xls .xlsx .ods .parquet .arrow .feather .h5 .hdf5 .npy .npz .pkl .pickle .rds .sqlite "
    ".bw .bigwig .bb .bigbed .wig .bedpe .gff .gff3 .gtf .vcf .bcf .sam .bam .cram .2bit "
    ".html .xml .yaml .yml .toml .doc .docx .png .svg .pdf .eps .jpg .jpeg .gif .tif .tiff .webp"
)
#: The format that each extension names, whether a subcommand writes it or not.
_FORMS = {
    **BY_SUFFIX,
    **{".tsv": "tsv", ".tab": "tsv", ".bed": "bed", ".rle": "runs"},
    **dict.fromkeys(_NEVER_WRITTEN.split(), "other"),
}
#: Compressions and archives that are not written.
_PACKED = ".zip .7z .rar .tar .tgz .tbz2 .txz .lz .lz4 .lzma .lzo .br .sz .z .gzip .bzip2"
#: To other programs, -o takes one of these as the format.
_FORMAT_NAMES = "json", "jsonl", "tsv", "csv", "bed", "bedgraph", "fasta"


def chosen_form(path: str, given: str | None, offered: Sequence[str]) -> str | None:
    """The format of --output if that is `given`, or else the one that the file's name asks for.

    None stands for the default. Refuses a name that promises what cannot be written.
    """
    form = given or _named_form(path, offered)
    if suffix_of(path) in _PACKED.split():
        raise InputError(
            f"{path}: {suffix_of(path)} is not written; in its place use .gz, .bz2, .xz or .zst"
        )
    if os.path.splitext(path)[1].lower() in BGZF_SUFFIXES:
        import shlex

        flag = f"--output {form} " if form != given else ""
        raise InputError(
            f"{path}: BGZF is not written; in place of -o, add {flag}| bgzip > {shlex.quote(path)}"
        )
    return form


def _named_form(path: str, offered: Sequence[str]) -> str | None:
    if path.lower() in (*offered, *_FORMAT_NAMES):
        advice = f"--output {path.lower()}" if path.lower() in offered else _other_names(offered)
        raise InputError(f"-o takes a file's name; use {advice}, or -o ./{path} for that file")
    suffix = suffix_of(path)
    form = _FORMS.get(suffix)
    if form is not None and form not in offered:
        raise InputError(f"{path}: this does not write {suffix}; use {_other_names(offered)}")
    return form


def _other_names(offered: Sequence[str]) -> str:
    suffixes = [f".{form}" for form in offered if _FORMS.get(f".{form}") == form]
    return f"a name that ends in {' or '.join([*suffixes, '.txt'])}"
